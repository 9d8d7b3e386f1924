function one_frame()
%ONE_FRAME Times one SCMA frame a call, beside a call of the MEX function that takes the same arguments and does nothing with them.
%   addpath artifacts/native bench/wrappers; one_frame

calls = 2000; rounds = 31; n0 = 0.05;
codebook = nmadetect('scma');
symbols = [0; 1; 2; 3; 1; 2];
h = exp(1i * reshape(1:24, 6, 4) .^ 2);
y = nmadetect_transmit(codebook, symbols, h) + sqrt(n0) * exp(1i * (1:4).');
assert(isequal(nmadetect_to_symbols(codebook, nmadetect(codebook, h, y, n0, 'detector', 'mpa') < 0), symbols));

% The cases take turns, so that a busy neighbour slows them alike.
times = zeros(rounds, 3);
for turn = 1:rounds
    start = tic;
    for call = 1:calls
        llr = nmadetect('-version', h, y, n0, 'detector', 'mpa', 'iterations', 6); %#ok<NASGU>
    end
    times(turn, 1) = toc(start);

    start = tic;
    for call = 1:calls
        llr = nmadetect(codebook, h, y, n0, 'detector', 'mpa', 'iterations', 6); %#ok<NASGU>
    end
    times(turn, 2) = toc(start);

    start = tic;
    for call = 1:calls / 2
        llr = nmadetect(codebook, h, y, n0, 'detector', 'mpa', 'iterations', 6); %#ok<NASGU>
        llr = nmadetect(codebook, h, y, n0, 'detector', 'maxlog', 'iterations', 6); %#ok<NASGU>
    end
    times(turn, 3) = toc(start);
end

names = {'an empty call', 'one frame', 'two detectors in turn'};
times = times / calls * 1e6;
for index = 1:3
    fprintf('%s: %.2f us (from %.2f to %.2f)\n', names{index}, median(times(:, index)), min(times(:, index)), max(times(:, index)));
end
end
