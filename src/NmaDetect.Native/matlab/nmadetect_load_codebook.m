function codebook = nmadetect_load_codebook(source, varargin)
%NMADETECT_LOAD_CODEBOOK A codebook as K x M x N x T x Z, from a file or an array whose axes are in any order.
%   CODEBOOK = NMADETECT_LOAD_CODEBOOK(FILE) reads a MAT, NumPy, text or .m file.
%   CODEBOOK = NMADETECT_LOAD_CODEBOOK(CB) reorders an array, such as one of resources x codewords x users.
%
%   The axes are worked out as the command line does, and nothing is scaled. Where that leaves a choice, the error lists the
%   values of the option 'variable' or 'axes' (such as 'NMK') that settle it. With 'lsb_first', true, codeword m of the source
%   carries the bits of m least significant first.
%
%   See also NMADETECT.

if ischar(source) || isa(source, 'string')
    source = [unicode2native(char(source), 'UTF-8'), 0];
elseif isinteger(source)
    source = double(source);
end
codebook = nmadetect('-codebook', source, varargin{:});
end
