<?xml version="1.0" encoding="UTF-8"?>
<!-- From schema 1.3 on, Karaf would refuse a bundle whose services no manifest declares. -->
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="airguide-@VERSION@">
  <!-- A deployed archive installs the second, and so both at once. -->
  <feature name="airguide" version="@VERSION@" install="manual" description="The receiver, as in the car profile">
@CAR@  </feature>

  <feature name="airguide-web" version="@VERSION@" description="The web guide and XMLTV">
    <feature>airguide</feature>
@WEB@  </feature>
</features>
