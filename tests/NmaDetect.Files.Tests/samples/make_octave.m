% Writes the samples in Octave's text format, and subscripts.m. Run it in this folder: octave make_octave.m [CASES SEED]
1;

function write_types()
  a = 1.5; b = 1+2i; matrix = [1 2 3; 4 5 6]; odd = [NaN NA -Inf]; float = single([1 2i; 3 4]); whole = int8([1 -2; 3 4]);
  count = uint16(7); yes = true; mask = [true false; true true]; cube = reshape(1:8, 2, 2, 2); found = find([1 0 1]);
  range = 7:-2:0; tenths = 0:0.1:0.3; diagonal = 3 * eye(2, 3); turned = diag([1i 2]); order = eye(3)(:, [2 3 1]);
  thin = sparse([0 1i; 2 0; 0 3]); thin_mask = sparse([false true]); empty = zeros(0, 3);
  C = {1, 'x'; [1 2], {3}}; s.CB = [1 2]; s.t.u = 2; U(1).CB = [1 2]; U(2).CB = [3 4]; U(2).note = 'a'; none = struct('a', {});
  trap = "é\n# name: hidden\n# type: scalar\n5\n"; words = ['ab'; 'cd']; pages = repmat('a', [1 2 2]); blank = '';
  anonymous = @(x) x + a; handles = {@sin, anonymous, 4}; z = 9;
  global shared; shared = [1 2];
  save octave-types.txt
end

function write_mirror()
  source mirror-with-end.m
  save octave-mirror.txt BOOK
end

function text = pick(varargin)
  text = varargin{randi(nargin)};
end

function text = subscripts()
  place = @() pick('1', '1', '2', '2', '3', 'end', 'end', 'end-1', 'end+1');
  one = @() pick(':', ':', ':', place(), place(), [place() ':' place()], ['end:-1:' place()], '1:2:end', ...
                 ['[' place() ' ' place() ']'], ['[' place() '; 1]'], '[1 2; 2 1]', 'A2(1:2)-10');
  text = strjoin(arrayfun(@(axis) one(), 1:pick(1, 1, 2, 2, 2, 3, 3, 4), 'UniformOutput', false), ', ');
end

% A line that Octave refuses leaves no value.
function write_subscripts(cases)
  lines = {'A1 = 5; A2 = 11:14; A3 = (21:23)''; A4 = [1 2 3; 4 5 6]; A5 = cat(3, A4, 10*A4, -A4); A6 = cat(3, 7, 8, 9); A7 = [];'};
  eval(lines{1});
  for n = 1:cases
    [whole, at] = deal(sprintf('A%d', randi(7)), subscripts());
    part = pick('99', '[71 72]', '[71; 72; 73]', '[71 72; 73 74]', '2*A4', '2*A5', sprintf('-%s(%s)', whole, at));
    % Octave lets any array be assigned to no element at all, and MATLAB does not.
    eval(sprintf('T = %s; T(%s) = NaN; if !any(isnan(T(:))), part = "99"; end', whole, at), '');
    lines{end+1} = pick(sprintf('R%d = %s(%s);', n, whole, at), sprintf('R%d = %s; R%d(%s) = %s;', n, whole, n, at, part));
    eval(lines{end}, sprintf('clear R%d', n));
  end
  file = fopen('subscripts.m', 'w'); fprintf(file, '%s\n', lines{:}); fclose(file);
  save octave-subscripts.txt A* R*
end

given = [cellfun(@str2double, argv())' 200 1];
rand('state', given(2));
save_header_format_string('# Created by Octave');
write_types();
write_mirror();
write_subscripts(given(1));
