function [bits, extrinsic, failed] = nmadetect_decode(code, llr, varargin)
%NMADETECT_DECODE Decodes an LDPC code by layered sum-product.
%   BITS = NMADETECT_DECODE(CODE, LLR) turns LLR (blocks x n, ln P(bit 0) / P(bit 1)) into BITS (blocks x k). Blocks run side by
%   side, so pass many at once. The options are 'iterations' (at most 50 by default) and 'threads'.
%
%   [BITS, EXTRINSIC, FAILED] = NMADETECT_DECODE(...) also gives what the checks say of each coded bit (blocks x n), which is
%   the detector's next prior, and the number of blocks that still fail a check.
%
%   See also NMADETECT_LDPC, NMADETECT_ENCODE.

if ~isnumeric(llr) || ~isreal(llr) || ~ismatrix(llr)
    error('nmadetect:badArgument', 'llr must be a real matrix, with a block in each row.');
end
[bits, extrinsic, failed] = nmadetect('-decode', code.H, int32(code.sent - 1), single(full(llr)).', varargin{:});
bits = double(bits).';
extrinsic = double(extrinsic).';
end
