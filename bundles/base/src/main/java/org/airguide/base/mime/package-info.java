/** MIME headers and multipart documents (RFC 2045, RFC 2046). Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.mime;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
