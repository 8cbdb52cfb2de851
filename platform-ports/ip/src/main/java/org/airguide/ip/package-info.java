/** UDP multicast on the host's own network interfaces, in and out. */
package org.airguide.ip;
