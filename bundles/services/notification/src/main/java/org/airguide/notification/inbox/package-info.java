/** Keeps the messages in force, in memory and in the message store, and ends them. */
package org.airguide.notification.inbox;
