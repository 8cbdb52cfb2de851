/** Reads fragments and programmes from one committed state of the guide's database. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.read;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
