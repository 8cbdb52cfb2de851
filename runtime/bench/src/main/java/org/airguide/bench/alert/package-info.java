/** How long an emergency alert takes from the sender's socket to a listener. */
package org.airguide.bench.alert;
