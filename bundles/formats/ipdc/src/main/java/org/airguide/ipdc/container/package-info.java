/** The ESG's binary structures: containers, the init message and session partitions. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ipdc.container;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
