function varargout = nmadetect(varargin) %#ok<STOUT>
%NMADETECT Multiuser detection for sparse-code NOMA.
%   LLR = NMADETECT(CODEBOOK, H, Y, N0) detects F frames of K users on N resources.
%
%     CODEBOOK  K x M x N x T x Z   M = 2^b codewords, T transmit antennas, Z slots; its zeros give the graph.
%                                   NMADETECT_LOAD_CODEBOOK brings any other order into this one.
%     H         F x K x N x R x T   gains to R receive antennas. F or K may be 1, for gains that all frames or all users share,
%                                   and H may be one number, such as 1 for AWGN.
%     Y         F x N x R x Z       observations
%     N0        scalar or F values  noise variance per complex sample; or F x N, or F x N x R, where F may be 1
%     LLR       F x K x b           ln P(bit 0) / P(bit 1), most significant bit first
%
%   One frame may leave out F: Y is N x R x Z, H is K x N x R x T, and LLR is K x b. With R above 1 and no such H, give 'rx'.
%   Inputs are real or complex, of any numeric class, full or sparse. Outputs are double.
%
%   NMADETECT(..., NAME, VALUE) takes 'prior_llr' (F x K x b), 'extrinsic' (true leaves each bit's own prior out of LLR),
%   'threads', 'check_axes' (false silences the warning about a codebook that looks transposed) and the options of the command
%   line: 'detector', 'iterations', 'schedule', 'damping', 'early_stop', 'skip_negligible', 'cancellation_threshold',
%   'cancellation_period' and 'refresh_period'.
%
%   [LLR, SYMBOLS, POSTERIORS, OPERATIONS] = NMADETECT(...) also gives each user's most probable codeword (F x K, from 0 to
%   M - 1), the probability of each codeword (F x K x M), and a struct of the operations spent on these frames. Counting is
%   slow: ask for OPERATIONS on a few frames only.
%
%   CODEBOOK = NMADETECT(SCHEME, NAME, VALUE) gives the codebook of an uplink scheme, such as 'scma' or 'stc-gsm'. The names
%   are 'users', 'resources', 'tx', 'order' and 'spreading'; a size left out is that of the scheme's paper.
%
%   The last eight detectors and codes are kept, so a loop that repeats codebooks and options builds each once. CLEAR NMADETECT
%   frees them.
%
%   See also NMADETECT_LOAD_CODEBOOK, NMADETECT_TO_SYMBOLS, NMADETECT_TO_BITS, NMADETECT_TRANSMIT, NMADETECT_LDPC,
%   NMADETECT_MODEL, NMADETECT_VERSION.

% This runs only while there is no MEX function beside it.
error('nmadetect:notBuilt', 'The MEX function is not built yet. Run nmadetect_build once.');
end
