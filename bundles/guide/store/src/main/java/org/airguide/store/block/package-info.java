/** The stored form of fragments and declarations, a block of them at a time. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.block;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
