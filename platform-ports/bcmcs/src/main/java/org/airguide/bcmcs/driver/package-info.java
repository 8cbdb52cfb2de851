/** What an integrator implements to let Airguide steer a BCMCS modem. */
@Export
@Version("1.0.0")
package org.airguide.bcmcs.driver;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
