/** ATSC 1.0's PSIP: the MGT, the VCT, the EIT, the ETT and the STT (A/65). */
package org.airguide.tables.psip;
