/** The arithmetic of the Reed-Solomon, Raptor and RaptorQ codes. */
package org.airguide.fec.codec;
