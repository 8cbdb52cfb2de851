/** Converts a guide to the DVB-IPDC ESG, packs it, and answers queries for it, at a head-end. */
package org.airguide.writers.ipdc;
