/** Files that survive a power cut, and folders that are cleaned up. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.io;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
