"""The part of ASN.1 that FCB and DOSIPAS use: schemas, values, paths and unaligned PER.

A value has one form everywhere, which is also its JSON: a SEQUENCE is a dict, a CHOICE a
dict with one key, a SEQUENCE OF a list, an ENUMERATED its name, and octets are hex.

The codec is the project's own because a damaged ticket must yield the place of the damage and
all that came before it, and because no general library starts fast enough. The tests hold it
against asn1tools, compiled from the same modules.
"""
