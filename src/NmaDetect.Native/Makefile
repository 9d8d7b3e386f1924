# Builds the C library into artifacts/native. That folder is complete and can be moved anywhere.
#
#   make            the header, libnmadetect.so and one engine per instruction level
#   make octave     the same, and the MEX function for Octave
#   make matlab     the same, and the MEX function for MATLAB

ROOT := ../..
OUT := $(ROOT)/artifacts/native
BUILD := $(ROOT)/artifacts/native-build
LEVELS := baseline $(if $(filter x86_64,$(shell uname -m)),avx2 avx512)
CFLAGS ?= -O2 -Wall -Wextra

MANAGED := $(wildcard *.cs *.csproj *.props $(ROOT)/Directory.*)
MANAGED += $(shell find ../NmaDetect -type d \( -name bin -o -name obj \) -prune -o -type f -print)
MEX_SOURCES := $(wildcard matlab/*.c c/*.c)

.PHONY: library octave matlab
# The engines share one build folder.
.NOTPARALLEL:

library: $(OUT)/nmadetect.h $(OUT)/libnmadetect.so $(LEVELS:%=$(OUT)/libnmadetect-%.so)

octave: library $(OUT)/nmadetect.m
	mkoctfile --mex -R2018a -Wall -Wextra -Ic -o $(OUT)/nmadetect.mex $(MEX_SOURCES) -ldl

matlab: library $(OUT)/nmadetect.m
	mex -R2018a -Ic -outdir $(OUT) -output nmadetect $(MEX_SOURCES) -ldl

$(OUT)/libnmadetect.so: $(wildcard c/*) | $(OUT)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -fPIC -pthread -Wl,-soname,libnmadetect.so -o $@ c/*.c -ldl

# install replaces the file, where cp would write into a library that a running program has mapped.
$(OUT)/libnmadetect-%.so: $(MANAGED) | $(OUT)
	dotnet publish NmaDetect.Native.csproj --use-current-runtime -p:VectorLevel=$* --disable-build-servers \
		--artifacts-path $(BUILD) -o $(BUILD)/$* -v quiet
	install $(BUILD)/$*/NmaDetect.Native.so $@

$(OUT)/%.h: c/%.h | $(OUT)
	cp $< $@

$(OUT)/%.m: matlab/%.m | $(OUT)
	cp $< $@

$(OUT):
	mkdir -p $@
