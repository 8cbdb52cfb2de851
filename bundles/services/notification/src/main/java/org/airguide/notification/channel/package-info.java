/** Opens the ways by which notifications come: sessions, push and poll. */
package org.airguide.notification.channel;
