function text = nmadetect_version()
%NMADETECT_VERSION The version of the library, as text.

text = nmadetect('-version');
end
