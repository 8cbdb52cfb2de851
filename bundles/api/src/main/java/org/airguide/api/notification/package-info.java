/**
 * The broadcaster's notifications and emergency alerts. Register a {@link
 * org.airguide.api.notification.NotificationListener}, or ask {@link
 * org.airguide.api.notification.Notifications}.
 */
@Export
@Version("1.1.0")
package org.airguide.api.notification;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
