/** The DVB-IPDC ESG. */
package org.airguide.ipdc;
