/** The syntax of MPEG-2 sections and of DVB's service information (EN 300 468). */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.si;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
