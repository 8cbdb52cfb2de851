/** What an integrator implements to bring a DVB-T or DVB-H tuner to Airguide. */
@Export
@Version("1.0.0")
package org.airguide.dvbh.driver;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
