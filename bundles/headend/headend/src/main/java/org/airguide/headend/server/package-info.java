/** The head-end's HTTP server, and its interfaces to back ends. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.headend.server;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
