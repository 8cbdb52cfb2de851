/** The second database, for messages, their files and queues, which cannot be received again. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.message;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
