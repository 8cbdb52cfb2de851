/** Recovers objects from ROUTE's repair flows (RFC 9223 5.6). */
package org.airguide.flute.route;
