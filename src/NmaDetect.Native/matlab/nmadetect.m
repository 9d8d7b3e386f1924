%NMADETECT Multiuser detection for sparse-code NOMA.
%   LLR = NMADETECT(CODEBOOK, H, Y, N0) detects F frames of K users on N resources.
%
%     CODEBOOK  K x M x N x T x Z   M = 2^b codewords, T transmit antennas, Z slots; its zeros give the graph
%     H         F x K x N x R x T   gains to R receive antennas
%     Y         F x N x R x Z       observations
%     N0        scalar or F values  noise variance per complex sample
%     LLR       F x K x b           ln P(bit 0) / P(bit 1), a posteriori, most significant bit first
%
%   Inputs are single or double, real or complex. Outputs are double.
%
%   NMADETECT(..., NAME, VALUE) takes 'prior_llr' (F x K x b) and the options of the command line: 'detector', 'iterations',
%   'schedule', 'damping', 'early_stop', 'skip_negligible', 'cancellation_threshold', 'cancellation_period' and
%   'refresh_period'.
%
%   [LLR, SYMBOLS, POSTERIORS, OPERATIONS] = NMADETECT(...) also gives each user's most probable codeword (F x K, from 0 to
%   M - 1), the probability of each codeword (F x K x M), and a struct of the operations spent on these frames. Counting is
%   slow: ask for OPERATIONS on a few frames only.
%
%   CODEBOOK = NMADETECT(SCHEME, NAME, VALUE) gives the codebook of an uplink scheme, such as 'scma' or 'stc-gsm'. The names
%   are 'users', 'resources', 'tx', 'order' and 'spreading'; a size left out is that of the scheme's paper.
%
%   The last detector is kept, so a loop that repeats the codebook and the options builds it once.

% This file is the help text of the MEX function beside it.
