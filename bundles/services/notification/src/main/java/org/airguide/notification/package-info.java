/** Notifications and emergency alerts: from every path, once each, to listeners and the inbox. */
package org.airguide.notification;
