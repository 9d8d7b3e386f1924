<!-- PureHDF, which reads MAT-files of version 7.3, makes these generic methods by reflection, where NativeAOT cannot see them.
     They are the ones behind the two reads that are made: bytes from a dataset, and a string from an attribute. -->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.NativeAttribute">
        <Method Name="ReadCoreLevel1_generic" Dynamic="Required">
          <GenericArgument Name="System.String, System.Private.CoreLib" />
          <GenericArgument Name="System.String, System.Private.CoreLib" />
        </Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory" Dynamic="Required">
          <GenericArgument Name="System.Byte, System.Private.CoreLib" />
        </Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences" Dynamic="Required">
          <GenericArgument Name="System.Byte, System.Private.CoreLib" />
        </Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
