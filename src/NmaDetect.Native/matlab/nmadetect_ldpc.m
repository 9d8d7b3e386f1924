function code = nmadetect_ldpc(source, varargin)
%NMADETECT_LDPC An LDPC code, for NMADETECT_ENCODE and NMADETECT_DECODE.
%   CODE = NMADETECT_LDPC(NAME) takes 'ldpc-648', 'ldpc-1296' or 'ldpc-1944' (IEEE 802.11n, rate 1/2), or the name of a code file.
%   CODE = NMADETECT_LDPC(FILE, 'lifting', Z) takes a file that is a base matrix of shifts, with blocks of Z x Z.
%   CODE = NMADETECT_LDPC(H) takes a parity-check matrix, full or sparse.
%
%   CODE is a plain struct: length (n), information_bits (k), rate, the sparse H, and sent, the columns that are not punctured.
%
%   See also NMADETECT_ENCODE, NMADETECT_DECODE.

is_name = ischar(source) || isa(source, 'string');
if nargin > 1 && ~(is_name && nargin == 3 && strcmpi(varargin{1}, 'lifting'))
    error('nmadetect:badArgument', 'The only option is ''lifting'', for a code file that is a base matrix.');
elseif is_name
    [shape, places, sent] = nmadetect('-code', [unicode2native(char(source), 'UTF-8'), 0], varargin{:});
    H = sparse(double(places(1, :)) + 1, double(places(2, :)) + 1, true, double(shape(1)), double(shape(2)));
    sent = double(sent) + 1;
elseif (isnumeric(source) || islogical(source)) && ismatrix(source) && all(nonzeros(source) == 1)
    H = sparse(source ~= 0);
    sent = 1:size(H, 2);
else
    error('nmadetect:badArgument', 'A code is a name, a file, or a parity-check matrix of 0 and 1.');
end
k = nmadetect('-information_bits', H, int32(sent - 1), []);
code = struct('length', numel(sent), 'information_bits', k, 'rate', k / numel(sent), 'H', H, 'sent', sent);
end
