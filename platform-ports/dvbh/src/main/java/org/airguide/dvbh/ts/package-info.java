/**
 * MPEG-2 transport streams (ISO/IEC 13818-1), from bytes to sections. Internal: it may change in
 * any release.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.dvbh.ts;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
