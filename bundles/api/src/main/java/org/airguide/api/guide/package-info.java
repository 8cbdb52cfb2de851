/**
 * The questions that an application asks of the guide, and their answers. Start at {@link
 * org.airguide.api.guide.Guide}.
 */
@Export
@Version("1.1.0")
package org.airguide.api.guide;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
