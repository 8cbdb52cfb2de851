/** What the ports share to run on drivers that come and go. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.port;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
