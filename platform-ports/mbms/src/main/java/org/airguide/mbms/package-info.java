/** MBMS and 5G Broadcast: the service announcement (3GPP TS 26.346 5.2), and bearers by TMGI. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.mbms;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
