"""ASN.1 for FCB and DOSIPAS: schemas, values, paths and unaligned PER.

A value has one form everywhere, which is also its JSON: a SEQUENCE is a dict, a CHOICE a
dict with one key, a SEQUENCE OF a list, an ENUMERATED its name, and octets are hex.

asn1tools parses the modules, and writes and reads every bit. It is slow to import, so only
`modules` and `reader` import it, and they are imported on first use.
"""
