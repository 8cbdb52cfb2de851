/** What ROUTE (RFC 9223) adds to ALC. */
package org.airguide.flute.route;
