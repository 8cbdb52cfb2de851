/** The schemes as OSGi services. It is not exported, and needs no class of OSGi. */
package org.airguide.fec.service;
