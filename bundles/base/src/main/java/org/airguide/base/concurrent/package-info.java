/** Threads, and the handing of work between them. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.concurrent;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
