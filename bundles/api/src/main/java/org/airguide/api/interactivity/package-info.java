/**
 * Votes, offers and other interactivity that goes with a service. Start at {@link
 * org.airguide.api.interactivity.InteractiveMedia}. Nothing here sends anything: that is for the
 * application to do, with the viewer's consent.
 */
@Export
@Version("1.0.0")
package org.airguide.api.interactivity;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
