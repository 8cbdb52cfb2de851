<?xml version="1.0" encoding="UTF-8"?>
<!-- The demonstration guide, less its programmes. Everything in it is invented. -->
<Demo xmlns="urn:oma:xml:bcast:sg:fragments:1.1" xmlns:sa="tag:atsc.org,2016:XMLSchemas/ATSC3/SA/1.0/">
  <Service id="harbour" version="1" weight="1" globalServiceID="urn:example:harbour">
    <ServiceType>1</ServiceType>
    <Name xml:lang="en">Harbour One</Name>
    <Name xml:lang="de">Hafen Eins</Name>
    <Description xml:lang="en">News and stories from the coast.</Description>
    <AudioLanguage languageSDPTag="en">English</AudioLanguage>
    <AudioLanguage languageSDPTag="de">German</AudioLanguage>
    <PreviewDataReference idRef="harbour/logo" usage="2"/>
    <Popularity rating="0.8" noOfViews="52000"/>
    <PrivateExt><sa:ATSC3ServiceExtension><sa:MajorChannelNum>1</sa:MajorChannelNum></sa:ATSC3ServiceExtension></PrivateExt>
  </Service>
  <Service id="meadow" version="1" weight="2">
    <ServiceType>1</ServiceType>
    <Name xml:lang="en">Meadow Kids</Name>
    <TargetUserProfile attributeName="age" attributeValue="3-12"/>
    <PrivateExt><sa:ATSC3ServiceExtension><sa:MajorChannelNum>2</sa:MajorChannelNum></sa:ATSC3ServiceExtension></PrivateExt>
  </Service>
  <Service id="summit" version="1" weight="3">
    <ServiceType>1</ServiceType>
    <Name xml:lang="en">Summit Sport</Name>
    <PreviewDataReference idRef="locked" usage="4"/>
    <PrivateExt><sa:ATSC3ServiceExtension><sa:MajorChannelNum>3</sa:MajorChannelNum></sa:ATSC3ServiceExtension></PrivateExt>
  </Service>
  <Service id="lantern" version="1" weight="4">
    <ServiceType>1</ServiceType>
    <Name xml:lang="en">Lantern Cinema</Name>
    <ParentalRating>12</ParentalRating>
    <PreviewDataReference idRef="locked" usage="4"/>
    <TermsOfUse type="1" id="lantern/terms" userConsentRequired="true">
      <Language>eng</Language>
      <TermsOfUseText>For passengers only while the car is moving.</TermsOfUseText>
    </TermsOfUse>
    <PrivateExt><sa:ATSC3ServiceExtension><sa:MajorChannelNum>4</sa:MajorChannelNum></sa:ATSC3ServiceExtension></PrivateExt>
  </Service>
  <Service id="road" version="1" weight="5">
    <ServiceType>2</ServiceType>
    <ServiceType>4</ServiceType>
    <Name xml:lang="en">Open Road Radio</Name>
    <BroadcastArea polarity="true">
      <TargetArea>
        <shape>
          <CircularArea><coord><X>54 00 00N</X><Y>10 00 00E</Y></coord><radius>150000</radius></CircularArea>
        </shape>
      </TargetArea>
      <TargetArea><CellTargetArea type="11"><CellArea value="4711"/></CellTargetArea></TargetArea>
    </BroadcastArea>
    <PrivateExt><sa:ATSC3ServiceExtension><sa:MajorChannelNum>90</sa:MajorChannelNum></sa:ATSC3ServiceExtension></PrivateExt>
  </Service>
  <Service id="rights" version="1">
    <ServiceType>3</ServiceType>
    <Name xml:lang="en">Rights delivery</Name>
  </Service>

  <Access id="harbour/main" version="1">
    <AccessType>
      <BroadcastServiceDelivery>
        <BDSType><Type>0</Type></BDSType>
        <SessionDescription><SDPRef idRef="harbour.sdp"/></SessionDescription>
      </BroadcastServiceDelivery>
    </AccessType>
    <ServiceReference idRef="harbour"/>
    <TerminalCapabilityRequirement>
      <Video><Complexity><Resolution horizontal="1280" vertical="720" temporal="25"/></Complexity></Video>
    </TerminalCapabilityRequirement>
    <BandwidthRequirement>900</BandwidthRequirement>
    <ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>
    <PreviewDataReference idRef="harbour/zap" usage="1"/>
  </Access>
  <SDP id="harbour.sdp">
    v=0
    o=- 1 1 IN IP4 192.0.2.1
    s=Harbour One
    c=IN IP4 233.252.0.1/1
    t=0 0
    m=video 5000 RTP/AVP 96
    a=rtpmap:96 H264/90000
    m=audio 5002 RTP/AVP 97
    a=rtpmap:97 MP4A-LATM/48000/2
    a=lang:en
  </SDP>
  <Schedule id="harbour/german" version="1"><ServiceReference idRef="harbour"/></Schedule>
  <Access id="harbour/german-sound" version="1">
    <AccessType>
      <BroadcastServiceDelivery>
        <BDSType><Type>0</Type></BDSType>
        <SessionDescription>
          <SDP>
            v=0
            o=- 2 1 IN IP4 192.0.2.1
            s=Hafen Eins
            c=IN IP4 233.252.0.1/1
            t=0 0
            m=video 5000 RTP/AVP 96
            a=rtpmap:96 H264/90000
            m=audio 5004 RTP/AVP 97
            a=rtpmap:97 MP4A-LATM/48000/2
            a=lang:de
          </SDP>
        </SessionDescription>
      </BroadcastServiceDelivery>
    </AccessType>
    <ScheduleReference idRef="harbour/german"/>
    <BandwidthRequirement>900</BandwidthRequirement>
    <ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>
  </Access>
  <Access id="harbour/mobile" version="1">
    <AccessType>
      <UnicastServiceDelivery type="0">
        <AccessServerURL>https://harbour.example/live</AccessServerURL>
      </UnicastServiceDelivery>
    </AccessType>
    <ServiceReference idRef="harbour"/>
    <BandwidthRequirement>200</BandwidthRequirement>
    <ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>
  </Access>
  <Access id="pay" version="1">
    <AccessType>
      <BroadcastServiceDelivery>
        <BDSType><Type>1</Type></BDSType>
        <SessionDescription><USBDRef idRef="pay.usd"/></SessionDescription>
      </BroadcastServiceDelivery>
    </AccessType>
    <KeyManagementSystem kmsType="0" protectionType="1">
      <PermissionsIssuerURI>https://rights.example/</PermissionsIssuerURI>
    </KeyManagementSystem>
    <EncryptionType>1</EncryptionType>
    <ServiceReference idRef="summit"/>
    <ServiceReference idRef="lantern"/>
    <ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>
  </Access>
  <Auxiliary id="pay.usd">
    <bundleDescription xmlns="urn:3GPP:metadata:2005:MBMS:userServiceDescription">
      <userServiceDescription serviceId="urn:example:pay">
        <deliveryMethod sessionDescriptionURI="pay.sdp"/>
      </userServiceDescription>
    </bundleDescription>
  </Auxiliary>
  <SDP id="pay.sdp">
    v=0
    o=- 3 1 IN IP4 192.0.2.1
    s=Pay television
    c=IN IP4 233.252.0.3/1
    t=0 0
    m=video 5000 RTP/SAVP 96
    a=rtpmap:96 H265/90000
  </SDP>

  <Content id="road/tales" version="1">
    <ServiceReference idRef="road"/>
    <Name xml:lang="en">Tales for Tunnels</Name>
    <Description xml:lang="en">A story that is sent overnight, for where there is no signal.</Description>
    <Length>PT20M</Length>
  </Content>
  <Schedule id="road/overnight" version="1">
    <ServiceReference idRef="road"/>
    <ContentReference idRef="road/tales">
      <AutoStart>{55}</AutoStart>
      <DistributionWindow startTime="{25}" endTime="{28}" duration="600" id="1"/>
    </ContentReference>
  </Schedule>
  <Access id="road/files" version="1">
    <AccessType>
      <BroadcastServiceDelivery>
        <SessionDescription><SDPRef idRef="road.sdp"/><ADPRef idRef="road.adp"/></SessionDescription>
      </BroadcastServiceDelivery>
    </AccessType>
    <ScheduleReference idRef="road/overnight"/>
    <ServiceClass>urn:oma:bcast:oma_bsc:fc:1.0</ServiceClass>
  </Access>
  <SDP id="road.sdp">
    v=0
    o=- 4 1 IN IP4 192.0.2.1
    s=Open Road downloads
    t=0 0
    a=flute-tsi:7
    m=application 5100 FLUTE/UDP 0
    c=IN IP4 233.252.0.9/1
  </SDP>
  <Auxiliary id="road.adp">
    <associatedProcedureDescription xmlns="urn:3gpp:metadata:2005:MBMS:associatedProcedure">
      <postFileRepair randomTimePeriod="600"><serviceURI>https://road.example/repair</serviceURI></postFileRepair>
    </associatedProcedureDescription>
  </Auxiliary>

  <PurchaseItem id="buy/sport" version="1" weight="2">
    <ServiceReference idRef="summit"/>
    <Name xml:lang="en">Sport pass</Name>
  </PurchaseItem>
  <PurchaseItem id="buy/cinema" version="1" weight="3">
    <ServiceReference idRef="lantern"/>
    <Name xml:lang="en">Cinema pass</Name>
  </PurchaseItem>
  <PurchaseItem id="buy/all" version="1" weight="1">
    <PurchaseItemReference idRef="buy/sport"/>
    <PurchaseItemReference idRef="buy/cinema"/>
    <Name xml:lang="en">Everything</Name>
  </PurchaseItem>
  <PurchaseData id="price/sport" version="1">
    <PriceInfo subscriptionType="1">
      <MonetaryPrice currency="EUR">4.99</MonetaryPrice>
      <MonetaryPrice currency="GBP">4.49</MonetaryPrice>
      <SubscriptionPeriod>P1M</SubscriptionPeriod>
    </PriceInfo>
    <PurchaseItemReference idRef="buy/sport"/>
    <PurchaseChannelReference idRef="shop"/>
  </PurchaseData>
  <PurchaseData id="price/all" version="1">
    <PriceInfo subscriptionType="1">
      <MonetaryPrice currency="EUR">7.99</MonetaryPrice>
      <SubscriptionPeriod>P1M</SubscriptionPeriod>
    </PriceInfo>
    <PromotionInfo id="1" validFrom="{0}" validTo="{48}"><Title xml:lang="en">First month free</Title></PromotionInfo>
    <PurchaseItemReference idRef="buy/all"/>
    <PurchaseChannelReference idRef="shop"/>
  </PurchaseData>
  <PurchaseChannel id="shop" version="1">
    <PortalURL>https://shop.example/</PortalURL>
    <PurchaseURL>https://shop.example/buy</PurchaseURL>
    <Name xml:lang="en">Example Shop</Name>
  </PurchaseChannel>

  <PreviewData id="harbour/logo" version="1">
    <Picture>
      <PictureURI>harbour-logo.png</PictureURI>
      <AlternativeText xml:lang="en">H1</AlternativeText>
    </Picture>
  </PreviewData>
  <PreviewData id="harbour/zap" version="1"><Text xml:lang="en">Tuning to Harbour One</Text></PreviewData>
  <PreviewData id="locked" version="1"><Text xml:lang="en">This channel needs a pass.</Text></PreviewData>

  <InteractivityData id="summit/vote" version="1" preListenIndicator="false" interactivityMediaDocumentPointer="urn:example:vote">
    <InteractivityType xml:lang="en">Vote for the climber of the day</InteractivityType>
    <ServiceReference idRef="summit"/>
    <InteractivityWindow startTime="{0}" endTime="{48}"/>
  </InteractivityData>
</Demo>
