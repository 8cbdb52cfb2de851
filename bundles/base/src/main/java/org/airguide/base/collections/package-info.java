/** Collections whose size the air cannot raise past a limit. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.collections;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
