/** What an integrator implements to let Airguide steer an ATSC 3.0 tuner. */
@Export
@Version("1.0.0")
package org.airguide.atsc3.driver;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
