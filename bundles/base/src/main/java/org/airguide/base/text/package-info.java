/** Text from the air, and the text formats that several bundles read. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.text;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
