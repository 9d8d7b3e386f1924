function model = nmadetect_model(codebook, varargin)
%NMADETECT_MODEL The sizes of a model, and how a detector works on it.
%   MODEL = NMADETECT_MODEL(CODEBOOK, NAME, VALUE) takes the options of NMADETECT, and gives a struct of users, codewords,
%   bits_per_codeword, resources, tx, rx, slots, iterations, threads, method (for 'auto', what was chosen) and vectors.
%
%   See also NMADETECT.

model = nmadetect('-model', codebook, varargin{:});
end
