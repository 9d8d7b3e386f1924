function first_ber(file)
%FIRST_BER The BER of your codebook in Rayleigh fading:  first_ber('examples/codebook.mat')

codebook = nmadetect_load_codebook(file);  % K x M x N x T x Z, whatever the order in the file
model = nmadetect_model(codebook);
frames = 100000; n0 = 0.05;
bits = randi([0 1], frames, model.users, model.bits_per_codeword);
gaussian = @(shape) complex(randn(shape), randn(shape)) / sqrt(2);
h = gaussian([frames, model.users, model.resources]);  % or h = 1 for AWGN
y = nmadetect_transmit(codebook, nmadetect_to_symbols(codebook, bits), h);
y = y + sqrt(n0) * gaussian(size(y));
llr = nmadetect(codebook, h, y, n0, 'detector', 'mpa');  % F x K x b
fprintf('BER %g\n', mean((llr(:) < 0) ~= bits(:)));
end
