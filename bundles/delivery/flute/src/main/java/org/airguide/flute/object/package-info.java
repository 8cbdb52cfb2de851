/** Gathers one object's packets, by FEC symbol or by ROUTE's offset, and checks the whole. */
package org.airguide.flute.object;
