/** The Service Guide Delivery Unit, in its three layouts. */
package org.airguide.oma.unit;
