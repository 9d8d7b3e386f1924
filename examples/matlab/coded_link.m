function coded_link()
%CODED_LINK Six SCMA users each send one LDPC block over Rayleigh fading. The detector and the decoder trade extrinsic LLRs.

codebook = nmadetect('scma');
code = nmadetect_ldpc('ldpc-1296');
users = 6; b = 2; frames = code.length / b; n0 = 0.28;
to_frames = @(blocks) permute(reshape(blocks, users, b, frames), [3 1 2]);  % from K x n to F x K x b
to_blocks = @(values) reshape(permute(values, [2 3 1]), users, []);
gaussian = @(shape) complex(randn(shape), randn(shape)) / sqrt(2);

sent = randi([0 1], users, code.information_bits);
h = gaussian([frames, users, 4]);
y = nmadetect_transmit(codebook, nmadetect_to_symbols(codebook, to_frames(nmadetect_encode(code, sent))), h);
y = y + sqrt(n0) * gaussian(size(y));

prior = [];
for turn = 1:4
    llr = nmadetect(codebook, h, y, n0, 'detector', 'mpa', 'prior_llr', prior, 'extrinsic', true);
    [decoded, feedback, failed] = nmadetect_decode(code, to_blocks(llr));
    prior = to_frames(feedback);
    fprintf('round %d: %d blocks failed, %d bit errors\n', turn, failed, nnz(decoded ~= sent));
end
end
