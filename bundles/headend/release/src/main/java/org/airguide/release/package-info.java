/** The operator's side of updates: keys, signed repositories, and their carriage. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.release;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
