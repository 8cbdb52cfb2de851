/** Tells what a carousel is sending now from what it has stopped sending. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.carousel;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
