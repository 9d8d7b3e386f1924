function bits = nmadetect_to_bits(codebook, symbols)
%NMADETECT_TO_BITS The bits that some codewords carry.
%   BITS = NMADETECT_TO_BITS(CODEBOOK, SYMBOLS) turns SYMBOLS (F x K, from 0 to M - 1) into BITS (F x K x b, most significant
%   first). One frame may be K x 1, and gives K x b.
%
%   See also NMADETECT_TO_SYMBOLS.

codewords = size(codebook, 2);
b = round(log2(codewords));
if ~isnumeric(codebook) || b < 1 || 2 ^ b ~= codewords
    error('nmadetect:badArgument', ...
        'codebook must be K x M x N x T x Z, with a power of two for M. nmadetect_load_codebook orders the axes.');
elseif ~(isnumeric(symbols) || islogical(symbols)) || ~isreal(symbols) ...
        || ~all(symbols(:) >= 0 & symbols(:) < codewords & symbols(:) == fix(double(symbols(:))))
    error('nmadetect:badArgument', 'symbols must hold whole numbers from 0 to %d.', codewords - 1);
end
shape = size(symbols);
if iscolumn(symbols) && (size(codebook, 1) > 1 || isscalar(symbols))
    shape = shape(1);
end
bits = reshape(mod(floor(full(double(symbols(:))) * 2 .^ (1 - b:0)), 2), [shape, b]);
end
