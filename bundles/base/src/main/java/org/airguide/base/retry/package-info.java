/** When to try again after a failure. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.retry;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
