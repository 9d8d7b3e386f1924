function y = nmadetect_transmit(codebook, symbols, h, varargin)
%NMADETECT_TRANSMIT What arrives without noise.
%   Y = NMADETECT_TRANSMIT(CODEBOOK, SYMBOLS, H) sends the codewords SYMBOLS (F x K, from 0 to M - 1) through any H that
%   NMADETECT takes, and gives Y as F x N x R x Z. One frame may be K x 1, and gives N x R x Z. H left out is 1.
%
%   H tells R. Give 'rx', R as well if that is above 1 and H has no axis for the users.
%
%   See also NMADETECT, NMADETECT_TO_SYMBOLS.

if nargin < 3
    h = 1;
end
if ~(isnumeric(symbols) || islogical(symbols)) || ~isreal(symbols) || any(symbols(:) ~= fix(double(symbols(:))))
    error('nmadetect:badArgument', 'symbols must hold whole numbers from 0 to M - 1.');
end
y = nmadetect('-transmit', codebook, int32(full(symbols)), h, varargin{:});
end
