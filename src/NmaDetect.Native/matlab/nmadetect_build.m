function nmadetect_build(varargin)
%NMADETECT_BUILD Compile the MEX function of nmadetect for this MATLAB or Octave.
%   Run it once after unpacking the MATLAB folder. It needs a C compiler that mex knows (see mex -setup), and no .NET.
%   Any arguments go to mex, as in nmadetect_build('-v').

folder = fileparts(mfilename('fullpath'));
found = dir(fullfile(folder, 'source', '*.c'));
if isempty(found)
    error('nmadetect:build', 'There are no C files in %s. Run the copy of nmadetect_build in an unpacked MATLAB folder.', ...
        fullfile(folder, 'source'));
end

libraries = {};
if isunix && ~ismac
    libraries = {'-ldl'};
end
if exist('OCTAVE_VERSION', 'builtin')
    output = {'-o', 'nmadetect.mex'};
else
    output = {'-output', 'nmadetect'};
end

% Octave hands its arguments to a shell unquoted, so they must not hold this folder's path.
previous = cd(folder);
restore = onCleanup(@() cd(previous));
sources = strcat('source/', {found.name});
clear('nmadetect');
mex('-R2018a', output{:}, varargin{:}, sources{:}, libraries{:});
rehash;
fprintf('Built %s\n', fullfile(folder, ['nmadetect.', mexext]));
end
