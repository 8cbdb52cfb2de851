/** Writes fragments and programmes to the guide's database, under the rules of versions. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.write;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
