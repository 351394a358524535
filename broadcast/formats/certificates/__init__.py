"""Certificates, written and read back. docs/certificates.md defines them."""
