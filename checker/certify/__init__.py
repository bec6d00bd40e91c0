"""A learner's own worst case, with certificates that the verifier checks without its code."""

from checker.certify.result import CertifyResult, WorstCase
from checker.certify.run import certify

__all__ = ["CertifyResult", "WorstCase", "certify"]
