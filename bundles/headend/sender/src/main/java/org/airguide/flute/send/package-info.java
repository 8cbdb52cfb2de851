/**
 * Files to datagrams. A {@link FluteSender} is one session, and a {@link Carousel} paces several.
 * It opens no socket and reads no clock.
 */
@Export
@Version("1.0.0")
package org.airguide.flute.send;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
