/** Does what a message asks of the terminal, and fetches the files that it names. */
package org.airguide.notification.action;
