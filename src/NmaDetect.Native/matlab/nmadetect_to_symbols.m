function symbols = nmadetect_to_symbols(codebook, bits)
%NMADETECT_TO_SYMBOLS The codewords that carry some bits.
%   SYMBOLS = NMADETECT_TO_SYMBOLS(CODEBOOK, BITS) turns BITS (F x K x b, most significant first) into SYMBOLS (F x K, from 0 to
%   M - 1). One frame may be K x b, and gives K x 1.
%
%   See also NMADETECT_TO_BITS, NMADETECT_TRANSMIT.

b = numel(nmadetect_to_bits(codebook, 0));
shape = [size(bits), ones(1, b == 1)];
if ~(isnumeric(bits) || islogical(bits)) || any(bits(:) ~= 0 & bits(:) ~= 1)
    error('nmadetect:badArgument', 'bits must hold only 0 and 1.');
elseif shape(end) ~= b
    error('nmadetect:badArgument', 'bits is %s, but its last axis must be the %d bits of a codeword.', mat2str(size(bits)), b);
end
symbols = reshape(reshape(full(double(bits)), [], b) * 2 .^ (b - 1:-1:0).', [shape(1:end - 1), 1]);
end
