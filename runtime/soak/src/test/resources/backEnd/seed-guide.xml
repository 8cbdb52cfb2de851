<SGASReq SGASId="1"><SGData><Service id="extra" version="1" validTo="4200000000"><Name>Extra</Name></Service></SGData></SGASReq>
