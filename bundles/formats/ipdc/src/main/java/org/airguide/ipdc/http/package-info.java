/** Receives a guide over the interactive channel: delivery lists, queries and repair. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ipdc.http;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
