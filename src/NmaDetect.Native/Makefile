# Short names for commands of tools/NmaDetect.Build. They fill artifacts/native, which is complete and can be moved anywhere.
#
#   make            the header, the C library and its engine
#   make octave     the same, and the MEX function for Octave
#   make matlab     the same, and the MEX function for MATLAB

.PHONY: library octave matlab
.NOTPARALLEL:

library octave matlab:
	dotnet run --project ../../tools/NmaDetect.Build --disable-build-servers -- $@
