/** What an integrator implements to let Airguide steer an MBMS or 5G Broadcast modem. */
@Export
@Version("1.0.0")
package org.airguide.mbms.driver;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
