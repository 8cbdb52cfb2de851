/** What the guides in broadcast tables share: sections in, and lists of fragments out. */
package org.airguide.tables;
