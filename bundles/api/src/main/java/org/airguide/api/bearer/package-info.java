/** The joint between a platform port and the receiver: UDP datagrams, live or recorded. */
@Export
@Version("1.1.0")
package org.airguide.api.bearer;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
