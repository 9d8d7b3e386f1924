function coded = nmadetect_encode(code, bits)
%NMADETECT_ENCODE Encodes with an LDPC code.
%   CODED = NMADETECT_ENCODE(CODE, BITS) turns BITS (blocks x k) into CODED (blocks x n). CODE comes from NMADETECT_LDPC.
%
%   See also NMADETECT_LDPC, NMADETECT_DECODE.

if ~(isnumeric(bits) || islogical(bits)) || ~ismatrix(bits) || any(bits(:) ~= 0 & bits(:) ~= 1)
    error('nmadetect:badArgument', 'bits must be a matrix of 0 and 1, with a block in each row.');
end
coded = double(nmadetect('-encode', code.H, int32(code.sent - 1), uint8(full(real(double(bits)))).')).';
end
