<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<cim:IEC61970CIMVersion rdf:about="#_1">
  <cim:IEC61970CIMVersion.version>IEC61970CIM100</cim:IEC61970CIMVersion.version>
  <cim:IEC61970CIMVersion.date>2019-04-01</cim:IEC61970CIMVersion.date>
</cim:IEC61970CIMVersion>
<cim:CoordinateSystem rdf:about="#_2">
  <cim:IdentifiedObject.name>street_CrsUrn</cim:IdentifiedObject.name>
  <cim:CoordinateSystem.crsUrn>OpenDSSLocalBusCoordinates</cim:CoordinateSystem.crsUrn>
</cim:CoordinateSystem>
<cim:GeographicalRegion rdf:about="#_3">
  <cim:IdentifiedObject.name>street_Region</cim:IdentifiedObject.name>
</cim:GeographicalRegion>
<cim:SubGeographicalRegion rdf:about="#_4">
  <cim:IdentifiedObject.name>street_SubRegion</cim:IdentifiedObject.name>
  <cim:SubGeographicalRegion.Region rdf:resource="#_3"/>
</cim:SubGeographicalRegion>
<cim:Substation rdf:about="#_5">
  <cim:IdentifiedObject.name>street_Substation</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_4"/>
</cim:Substation>
<cim:Feeder rdf:about="#_6">
  <cim:IdentifiedObject.name>street</cim:IdentifiedObject.name>
  <cim:Feeder.NormalEnergizingSubstation rdf:resource="#_5"/>
</cim:Feeder>
<cim:BaseVoltage rdf:about="#_7">
  <cim:IdentifiedObject.name>BaseV_12.4700</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>12470</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:OperationalLimitSet rdf:about="#_8">
  <cim:IdentifiedObject.name>OpLimV_12.4700</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:BaseVoltage rdf:about="#_9">
  <cim:IdentifiedObject.name>BaseV_4.1600</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>4160</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:OperationalLimitSet rdf:about="#_10">
  <cim:IdentifiedObject.name>OpLimV_4.1600</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:BaseVoltage rdf:about="#_11">
  <cim:IdentifiedObject.name>BaseV_0.4800</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>480</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:OperationalLimitSet rdf:about="#_12">
  <cim:IdentifiedObject.name>OpLimV_0.4800</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:BaseVoltage rdf:about="#_13">
  <cim:IdentifiedObject.name>BaseV_0.2080</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>208</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:OperationalLimitSet rdf:about="#_14">
  <cim:IdentifiedObject.name>OpLimV_0.2080</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:ConnectivityNode rdf:about="#_15">
  <cim:IdentifiedObject.name>hv</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_16">
  <cim:IdentifiedObject.name>a</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_17">
  <cim:IdentifiedObject.name>b</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_18">
  <cim:IdentifiedObject.name>c</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_19">
  <cim:IdentifiedObject.name>d</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_20">
  <cim:IdentifiedObject.name>e</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_21">
  <cim:IdentifiedObject.name>f</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_22">
  <cim:IdentifiedObject.name>g</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_23">
  <cim:IdentifiedObject.name>h</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_8"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_24">
  <cim:IdentifiedObject.name>i</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_10"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_25">
  <cim:IdentifiedObject.name>j</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_12"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_26">
  <cim:IdentifiedObject.name>k</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_12"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_27">
  <cim:IdentifiedObject.name>m</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_12"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_28">
  <cim:IdentifiedObject.name>s</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_14"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_29">
  <cim:IdentifiedObject.name>t</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_12"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#_30">
  <cim:IdentifiedObject.name>l</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.OperationalLimitSet rdf:resource="#_12"/>
</cim:ConnectivityNode>
<cim:SynchronousMachine rdf:about="#_31">
  <cim:IdentifiedObject.name>engine</cim:IdentifiedObject.name>
  <cim:RotatingMachine.p>400000</cim:RotatingMachine.p>
  <cim:RotatingMachine.q>100000</cim:RotatingMachine.q>
  <cim:RotatingMachine.ratedS>480000</cim:RotatingMachine.ratedS>
  <cim:RotatingMachine.ratedU>12470</cim:RotatingMachine.ratedU>
</cim:SynchronousMachine>
<cim:Terminal rdf:about="#_32">
  <cim:Terminal.ConductingEquipment rdf:resource="#_31"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_22"/>
</cim:Terminal>
<cim:PhotovoltaicUnit rdf:about="#_33">
  <cim:IdentifiedObject.name>roof</cim:IdentifiedObject.name>
  <cim:PowerElectronicsUnit.maxP>25000</cim:PowerElectronicsUnit.maxP>
  <cim:PowerElectronicsUnit.minP>6000</cim:PowerElectronicsUnit.minP>
</cim:PhotovoltaicUnit>
<cim:PowerElectronicsConnection rdf:about="#_34">
  <cim:IdentifiedObject.name>roof</cim:IdentifiedObject.name>
  <cim:PowerElectronicsConnection.PowerElectronicsUnit rdf:resource="#_33"/>
  <cim:PowerElectronicsConnection.maxIFault>100</cim:PowerElectronicsConnection.maxIFault>
  <cim:PowerElectronicsConnection.p>25000</cim:PowerElectronicsConnection.p>
  <cim:PowerElectronicsConnection.q>-5000</cim:PowerElectronicsConnection.q>
  <cim:PowerElectronicsConnection.controlMode rdf:resource="http://iec.ch/TC57/CIM100#ConverterControlModeKind.constantReactivePower"/>
  <cim:PowerElectronicsConnection.ratedS>30000</cim:PowerElectronicsConnection.ratedS>
  <cim:PowerElectronicsConnection.ratedU>479.77807</cim:PowerElectronicsConnection.ratedU>
  <cim:PowerElectronicsConnection.maxQ>7500</cim:PowerElectronicsConnection.maxQ>
  <cim:PowerElectronicsConnection.minQ>-7500</cim:PowerElectronicsConnection.minQ>
</cim:PowerElectronicsConnection>
<cim:PowerElectronicsConnectionPhase rdf:about="#_35">
  <cim:IdentifiedObject.name>roof_B</cim:IdentifiedObject.name>
  <cim:PowerElectronicsConnectionPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:PowerElectronicsConnectionPhase.p>25000</cim:PowerElectronicsConnectionPhase.p>
  <cim:PowerElectronicsConnectionPhase.q>-5000</cim:PowerElectronicsConnectionPhase.q>
  <cim:PowerElectronicsConnectionPhase.PowerElectronicsConnection rdf:resource="#_34"/>
</cim:PowerElectronicsConnectionPhase>
<cim:Terminal rdf:about="#_36">
  <cim:Terminal.ConductingEquipment rdf:resource="#_34"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:BatteryUnit rdf:about="#_37">
  <cim:IdentifiedObject.name>battery</cim:IdentifiedObject.name>
  <cim:PowerElectronicsUnit.maxP>50000</cim:PowerElectronicsUnit.maxP>
  <cim:PowerElectronicsUnit.minP>-50000</cim:PowerElectronicsUnit.minP>
  <cim:BatteryUnit.ratedE>200000</cim:BatteryUnit.ratedE>
  <cim:BatteryUnit.storedE>200000</cim:BatteryUnit.storedE>
  <cim:BatteryUnit.batteryState rdf:resource="http://iec.ch/TC57/CIM100#BatteryStateKind.discharging"/>
</cim:BatteryUnit>
<cim:PowerElectronicsConnection rdf:about="#_38">
  <cim:IdentifiedObject.name>battery</cim:IdentifiedObject.name>
  <cim:PowerElectronicsConnection.PowerElectronicsUnit rdf:resource="#_37"/>
  <cim:PowerElectronicsConnection.maxIFault>1.1111111</cim:PowerElectronicsConnection.maxIFault>
  <cim:PowerElectronicsConnection.p>40000</cim:PowerElectronicsConnection.p>
  <cim:PowerElectronicsConnection.q>0</cim:PowerElectronicsConnection.q>
  <cim:PowerElectronicsConnection.controlMode rdf:resource="http://iec.ch/TC57/CIM100#ConverterControlModeKind.constantPowerFactor"/>
  <cim:PowerElectronicsConnection.ratedS>60000</cim:PowerElectronicsConnection.ratedS>
  <cim:PowerElectronicsConnection.ratedU>480</cim:PowerElectronicsConnection.ratedU>
  <cim:PowerElectronicsConnection.maxQ>60000</cim:PowerElectronicsConnection.maxQ>
  <cim:PowerElectronicsConnection.minQ>-60000</cim:PowerElectronicsConnection.minQ>
</cim:PowerElectronicsConnection>
<cim:Terminal rdf:about="#_39">
  <cim:Terminal.ConductingEquipment rdf:resource="#_38"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:EnergySource rdf:about="#_40">
  <cim:IdentifiedObject.name>source</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:EnergySource.nominalVoltage>12470</cim:EnergySource.nominalVoltage>
  <cim:EnergySource.voltageMagnitude>12844.1</cim:EnergySource.voltageMagnitude>
  <cim:EnergySource.voltageAngle>0.17453293</cim:EnergySource.voltageAngle>
  <cim:EnergySource.r>0.3</cim:EnergySource.r>
  <cim:EnergySource.x>1.2</cim:EnergySource.x>
  <cim:EnergySource.r0>0.8</cim:EnergySource.r0>
  <cim:EnergySource.x0>2.9</cim:EnergySource.x0>
</cim:EnergySource>
<cim:Terminal rdf:about="#_41">
  <cim:Terminal.ConductingEquipment rdf:resource="#_40"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_15"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:about="#_42">
  <cim:IdentifiedObject.name>wye</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:ShuntCompensator.nomU>12470</cim:ShuntCompensator.nomU>
  <cim:LinearShuntCompensator.bPerSection>0.0012861662</cim:LinearShuntCompensator.bPerSection>
  <cim:LinearShuntCompensator.gPerSection>0</cim:LinearShuntCompensator.gPerSection>
  <cim:ShuntCompensator.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:ShuntCompensator.grounded>true</cim:ShuntCompensator.grounded>
  <cim:LinearShuntCompensator.b0PerSection>0.0012861662</cim:LinearShuntCompensator.b0PerSection>
  <cim:LinearShuntCompensator.g0PerSection>0</cim:LinearShuntCompensator.g0PerSection>
  <cim:ShuntCompensator.normalSections>3</cim:ShuntCompensator.normalSections>
  <cim:ShuntCompensator.maximumSections>3</cim:ShuntCompensator.maximumSections>
  <cim:ShuntCompensator.aVRDelay>0</cim:ShuntCompensator.aVRDelay>
  <cim:ShuntCompensator.sections>2</cim:ShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:Terminal rdf:about="#_43">
  <cim:Terminal.ConductingEquipment rdf:resource="#_42"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_17"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_44"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:about="#_45">
  <cim:IdentifiedObject.name>delta</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_9"/>
  <cim:ShuntCompensator.nomU>4160</cim:ShuntCompensator.nomU>
  <cim:LinearShuntCompensator.bPerSection>0.0086677145</cim:LinearShuntCompensator.bPerSection>
  <cim:LinearShuntCompensator.gPerSection>0</cim:LinearShuntCompensator.gPerSection>
  <cim:ShuntCompensator.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.D"/>
  <cim:LinearShuntCompensator.grounded>false</cim:LinearShuntCompensator.grounded>
  <cim:LinearShuntCompensator.b0PerSection>0</cim:LinearShuntCompensator.b0PerSection>
  <cim:LinearShuntCompensator.g0PerSection>0</cim:LinearShuntCompensator.g0PerSection>
  <cim:ShuntCompensator.normalSections>1</cim:ShuntCompensator.normalSections>
  <cim:ShuntCompensator.maximumSections>1</cim:ShuntCompensator.maximumSections>
  <cim:ShuntCompensator.aVRDelay>0</cim:ShuntCompensator.aVRDelay>
  <cim:ShuntCompensator.sections>1</cim:ShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:Terminal rdf:about="#_46">
  <cim:Terminal.ConductingEquipment rdf:resource="#_45"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_24"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_47"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:about="#_48">
  <cim:IdentifiedObject.name>one</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:ShuntCompensator.nomU>7200</cim:ShuntCompensator.nomU>
  <cim:LinearShuntCompensator.bPerSection>0.00096450617</cim:LinearShuntCompensator.bPerSection>
  <cim:LinearShuntCompensator.gPerSection>0</cim:LinearShuntCompensator.gPerSection>
  <cim:ShuntCompensator.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:ShuntCompensator.grounded>true</cim:ShuntCompensator.grounded>
  <cim:LinearShuntCompensator.b0PerSection>0.00096450617</cim:LinearShuntCompensator.b0PerSection>
  <cim:LinearShuntCompensator.g0PerSection>0</cim:LinearShuntCompensator.g0PerSection>
  <cim:ShuntCompensator.normalSections>1</cim:ShuntCompensator.normalSections>
  <cim:ShuntCompensator.maximumSections>1</cim:ShuntCompensator.maximumSections>
  <cim:ShuntCompensator.aVRDelay>0</cim:ShuntCompensator.aVRDelay>
  <cim:ShuntCompensator.sections>1</cim:ShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:LinearShuntCompensatorPhase rdf:about="#_49">
  <cim:IdentifiedObject.name>one_A</cim:IdentifiedObject.name>
  <cim:ShuntCompensatorPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:LinearShuntCompensatorPhase.bPerSection>0.00096450617</cim:LinearShuntCompensatorPhase.bPerSection>
  <cim:LinearShuntCompensatorPhase.gPerSection>0</cim:LinearShuntCompensatorPhase.gPerSection>
  <cim:ShuntCompensatorPhase.normalSections>1</cim:ShuntCompensatorPhase.normalSections>
  <cim:ShuntCompensatorPhase.maximumSections>1</cim:ShuntCompensatorPhase.maximumSections>
  <cim:ShuntCompensatorPhase.sections>1</cim:ShuntCompensatorPhase.sections>
  <cim:ShuntCompensatorPhase.ShuntCompensator rdf:resource="#_48"/>
</cim:LinearShuntCompensatorPhase>
<cim:Terminal rdf:about="#_50">
  <cim:Terminal.ConductingEquipment rdf:resource="#_48"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_51"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:about="#_52">
  <cim:IdentifiedObject.name>two</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:ShuntCompensator.nomU>12470</cim:ShuntCompensator.nomU>
  <cim:LinearShuntCompensator.bPerSection>0.00051446648</cim:LinearShuntCompensator.bPerSection>
  <cim:LinearShuntCompensator.gPerSection>0</cim:LinearShuntCompensator.gPerSection>
  <cim:ShuntCompensator.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:ShuntCompensator.grounded>true</cim:ShuntCompensator.grounded>
  <cim:LinearShuntCompensator.b0PerSection>0.00051446648</cim:LinearShuntCompensator.b0PerSection>
  <cim:LinearShuntCompensator.g0PerSection>0</cim:LinearShuntCompensator.g0PerSection>
  <cim:ShuntCompensator.normalSections>1</cim:ShuntCompensator.normalSections>
  <cim:ShuntCompensator.maximumSections>1</cim:ShuntCompensator.maximumSections>
  <cim:ShuntCompensator.aVRDelay>0</cim:ShuntCompensator.aVRDelay>
  <cim:ShuntCompensator.sections>1</cim:ShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:LinearShuntCompensatorPhase rdf:about="#_53">
  <cim:IdentifiedObject.name>two_A</cim:IdentifiedObject.name>
  <cim:ShuntCompensatorPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:LinearShuntCompensatorPhase.bPerSection>0.00025723324</cim:LinearShuntCompensatorPhase.bPerSection>
  <cim:LinearShuntCompensatorPhase.gPerSection>0</cim:LinearShuntCompensatorPhase.gPerSection>
  <cim:ShuntCompensatorPhase.normalSections>1</cim:ShuntCompensatorPhase.normalSections>
  <cim:ShuntCompensatorPhase.maximumSections>1</cim:ShuntCompensatorPhase.maximumSections>
  <cim:ShuntCompensatorPhase.sections>1</cim:ShuntCompensatorPhase.sections>
  <cim:ShuntCompensatorPhase.ShuntCompensator rdf:resource="#_52"/>
</cim:LinearShuntCompensatorPhase>
<cim:LinearShuntCompensatorPhase rdf:about="#_54">
  <cim:IdentifiedObject.name>two_C</cim:IdentifiedObject.name>
  <cim:ShuntCompensatorPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:LinearShuntCompensatorPhase.bPerSection>0.00025723324</cim:LinearShuntCompensatorPhase.bPerSection>
  <cim:LinearShuntCompensatorPhase.gPerSection>0</cim:LinearShuntCompensatorPhase.gPerSection>
  <cim:ShuntCompensatorPhase.normalSections>1</cim:ShuntCompensatorPhase.normalSections>
  <cim:ShuntCompensatorPhase.maximumSections>1</cim:ShuntCompensatorPhase.maximumSections>
  <cim:ShuntCompensatorPhase.sections>1</cim:ShuntCompensatorPhase.sections>
  <cim:ShuntCompensatorPhase.ShuntCompensator rdf:resource="#_52"/>
</cim:LinearShuntCompensatorPhase>
<cim:Terminal rdf:about="#_55">
  <cim:Terminal.ConductingEquipment rdf:resource="#_52"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_56"/>
</cim:Terminal>
<cim:TransformerTankInfo rdf:about="#_57">
  <cim:IdentifiedObject.name>pad</cim:IdentifiedObject.name>
</cim:TransformerTankInfo>
<cim:TransformerEndInfo rdf:about="#_58">
  <cim:IdentifiedObject.name>pad_1</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_57"/>
  <cim:TransformerEndInfo.endNumber>1</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.D"/>
  <cim:TransformerEndInfo.phaseAngleClock>0</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>12470</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>500000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>550000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>750000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>1.7105099</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:TransformerEndInfo rdf:about="#_59">
  <cim:IdentifiedObject.name>pad_2</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_57"/>
  <cim:TransformerEndInfo.endNumber>2</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Y"/>
  <cim:TransformerEndInfo.phaseAngleClock>1</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>480</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>500000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>550000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>750000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>0.0025344</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:NoLoadTest rdf:about="#_60">
  <cim:IdentifiedObject.name>pad_1</cim:IdentifiedObject.name>
  <cim:NoLoadTest.EnergisedEnd rdf:resource="#_58"/>
  <cim:NoLoadTest.energisedEndVoltage>12470</cim:NoLoadTest.energisedEndVoltage>
  <cim:NoLoadTest.excitingCurrent>0.92195445</cim:NoLoadTest.excitingCurrent>
  <cim:NoLoadTest.excitingCurrentZero>0.92195445</cim:NoLoadTest.excitingCurrentZero>
  <cim:NoLoadTest.loss>1</cim:NoLoadTest.loss>
  <cim:NoLoadTest.lossZero>1</cim:NoLoadTest.lossZero>
  <cim:TransformerTest.basePower>500000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:NoLoadTest>
<cim:ShortCircuitTest rdf:about="#_61">
  <cim:IdentifiedObject.name>pad_1</cim:IdentifiedObject.name>
  <cim:ShortCircuitTest.EnergisedEnd rdf:resource="#_58"/>
  <cim:ShortCircuitTest.GroundedEnds rdf:resource="#_59"/>
  <cim:ShortCircuitTest.energisedEndStep>16</cim:ShortCircuitTest.energisedEndStep>
  <cim:ShortCircuitTest.groundedEndStep>16</cim:ShortCircuitTest.groundedEndStep>
  <cim:ShortCircuitTest.leakageImpedance>14.40714</cim:ShortCircuitTest.leakageImpedance>
  <cim:ShortCircuitTest.leakageImpedanceZero>14.40714</cim:ShortCircuitTest.leakageImpedanceZero>
  <cim:ShortCircuitTest.loss>5.5</cim:ShortCircuitTest.loss>
  <cim:ShortCircuitTest.lossZero>5.5</cim:ShortCircuitTest.lossZero>
  <cim:TransformerTest.basePower>500000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:ShortCircuitTest>
<cim:TransformerTankInfo rdf:about="#_62">
  <cim:IdentifiedObject.name>cimxfmrcode_pole</cim:IdentifiedObject.name>
</cim:TransformerTankInfo>
<cim:TransformerEndInfo rdf:about="#_63">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_1</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_62"/>
  <cim:TransformerEndInfo.endNumber>1</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.I"/>
  <cim:TransformerEndInfo.phaseAngleClock>0</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>7200</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>50000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>55000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>75000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>6.2208</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:TransformerEndInfo rdf:about="#_64">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_2</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_62"/>
  <cim:TransformerEndInfo.endNumber>2</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.I"/>
  <cim:TransformerEndInfo.phaseAngleClock>0</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>120</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>50000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>55000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>75000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>0.003456</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:TransformerEndInfo rdf:about="#_65">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_3</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_62"/>
  <cim:TransformerEndInfo.endNumber>3</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.I"/>
  <cim:TransformerEndInfo.phaseAngleClock>6</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>120</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>50000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>55000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>75000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>0.003456</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:NoLoadTest rdf:about="#_66">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_1</cim:IdentifiedObject.name>
  <cim:NoLoadTest.EnergisedEnd rdf:resource="#_63"/>
  <cim:NoLoadTest.energisedEndVoltage>7200</cim:NoLoadTest.energisedEndVoltage>
  <cim:NoLoadTest.excitingCurrent>0</cim:NoLoadTest.excitingCurrent>
  <cim:NoLoadTest.excitingCurrentZero>0</cim:NoLoadTest.excitingCurrentZero>
  <cim:NoLoadTest.loss>0</cim:NoLoadTest.loss>
  <cim:NoLoadTest.lossZero>0</cim:NoLoadTest.lossZero>
  <cim:TransformerTest.basePower>50000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:NoLoadTest>
<cim:ShortCircuitTest rdf:about="#_67">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_1</cim:IdentifiedObject.name>
  <cim:ShortCircuitTest.EnergisedEnd rdf:resource="#_63"/>
  <cim:ShortCircuitTest.GroundedEnds rdf:resource="#_64"/>
  <cim:ShortCircuitTest.energisedEndStep>16</cim:ShortCircuitTest.energisedEndStep>
  <cim:ShortCircuitTest.groundedEndStep>16</cim:ShortCircuitTest.groundedEndStep>
  <cim:ShortCircuitTest.leakageImpedance>27.897435</cim:ShortCircuitTest.leakageImpedance>
  <cim:ShortCircuitTest.leakageImpedanceZero>27.897435</cim:ShortCircuitTest.leakageImpedanceZero>
  <cim:ShortCircuitTest.loss>0.9</cim:ShortCircuitTest.loss>
  <cim:ShortCircuitTest.lossZero>0.9</cim:ShortCircuitTest.lossZero>
  <cim:TransformerTest.basePower>50000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:ShortCircuitTest>
<cim:ShortCircuitTest rdf:about="#_68">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_2</cim:IdentifiedObject.name>
  <cim:ShortCircuitTest.EnergisedEnd rdf:resource="#_63"/>
  <cim:ShortCircuitTest.GroundedEnds rdf:resource="#_65"/>
  <cim:ShortCircuitTest.energisedEndStep>16</cim:ShortCircuitTest.energisedEndStep>
  <cim:ShortCircuitTest.groundedEndStep>16</cim:ShortCircuitTest.groundedEndStep>
  <cim:ShortCircuitTest.leakageImpedance>27.897435</cim:ShortCircuitTest.leakageImpedance>
  <cim:ShortCircuitTest.leakageImpedanceZero>27.897435</cim:ShortCircuitTest.leakageImpedanceZero>
  <cim:ShortCircuitTest.loss>0.9</cim:ShortCircuitTest.loss>
  <cim:ShortCircuitTest.lossZero>0.9</cim:ShortCircuitTest.lossZero>
  <cim:TransformerTest.basePower>50000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:ShortCircuitTest>
<cim:ShortCircuitTest rdf:about="#_69">
  <cim:IdentifiedObject.name>cimxfmrcode_pole_3</cim:IdentifiedObject.name>
  <cim:ShortCircuitTest.EnergisedEnd rdf:resource="#_64"/>
  <cim:ShortCircuitTest.GroundedEnds rdf:resource="#_65"/>
  <cim:ShortCircuitTest.energisedEndStep>16</cim:ShortCircuitTest.energisedEndStep>
  <cim:ShortCircuitTest.groundedEndStep>16</cim:ShortCircuitTest.groundedEndStep>
  <cim:ShortCircuitTest.leakageImpedance>0.0080020477</cim:ShortCircuitTest.leakageImpedance>
  <cim:ShortCircuitTest.leakageImpedanceZero>0.0080020477</cim:ShortCircuitTest.leakageImpedanceZero>
  <cim:ShortCircuitTest.loss>1.2</cim:ShortCircuitTest.loss>
  <cim:ShortCircuitTest.lossZero>1.2</cim:ShortCircuitTest.lossZero>
  <cim:TransformerTest.basePower>50000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:ShortCircuitTest>
<cim:TransformerTankInfo rdf:about="#_70">
  <cim:IdentifiedObject.name>cimxfmrcode_across</cim:IdentifiedObject.name>
</cim:TransformerTankInfo>
<cim:TransformerEndInfo rdf:about="#_71">
  <cim:IdentifiedObject.name>cimxfmrcode_across_1</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_70"/>
  <cim:TransformerEndInfo.endNumber>1</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.I"/>
  <cim:TransformerEndInfo.phaseAngleClock>0</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>12470</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>100000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>110000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>150000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>3.110018</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:TransformerEndInfo rdf:about="#_72">
  <cim:IdentifiedObject.name>cimxfmrcode_across_2</cim:IdentifiedObject.name>
  <cim:TransformerEndInfo.TransformerTankInfo rdf:resource="#_70"/>
  <cim:TransformerEndInfo.endNumber>2</cim:TransformerEndInfo.endNumber>
  <cim:TransformerEndInfo.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.I"/>
  <cim:TransformerEndInfo.phaseAngleClock>0</cim:TransformerEndInfo.phaseAngleClock>
  <cim:TransformerEndInfo.ratedU>277</cim:TransformerEndInfo.ratedU>
  <cim:TransformerEndInfo.ratedS>100000</cim:TransformerEndInfo.ratedS>
  <cim:TransformerEndInfo.shortTermS>110000</cim:TransformerEndInfo.shortTermS>
  <cim:TransformerEndInfo.emergencyS>150000</cim:TransformerEndInfo.emergencyS>
  <cim:TransformerEndInfo.r>0.00153458</cim:TransformerEndInfo.r>
  <cim:TransformerEndInfo.insulationU>0</cim:TransformerEndInfo.insulationU>
</cim:TransformerEndInfo>
<cim:NoLoadTest rdf:about="#_73">
  <cim:IdentifiedObject.name>cimxfmrcode_across_1</cim:IdentifiedObject.name>
  <cim:NoLoadTest.EnergisedEnd rdf:resource="#_71"/>
  <cim:NoLoadTest.energisedEndVoltage>12470</cim:NoLoadTest.energisedEndVoltage>
  <cim:NoLoadTest.excitingCurrent>0</cim:NoLoadTest.excitingCurrent>
  <cim:NoLoadTest.excitingCurrentZero>0</cim:NoLoadTest.excitingCurrentZero>
  <cim:NoLoadTest.loss>0</cim:NoLoadTest.loss>
  <cim:NoLoadTest.lossZero>0</cim:NoLoadTest.lossZero>
  <cim:TransformerTest.basePower>100000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:NoLoadTest>
<cim:ShortCircuitTest rdf:about="#_74">
  <cim:IdentifiedObject.name>cimxfmrcode_across_1</cim:IdentifiedObject.name>
  <cim:ShortCircuitTest.EnergisedEnd rdf:resource="#_71"/>
  <cim:ShortCircuitTest.GroundedEnds rdf:resource="#_72"/>
  <cim:ShortCircuitTest.energisedEndStep>16</cim:ShortCircuitTest.energisedEndStep>
  <cim:ShortCircuitTest.groundedEndStep>16</cim:ShortCircuitTest.groundedEndStep>
  <cim:ShortCircuitTest.leakageImpedance>47.063112</cim:ShortCircuitTest.leakageImpedance>
  <cim:ShortCircuitTest.leakageImpedanceZero>47.063112</cim:ShortCircuitTest.leakageImpedanceZero>
  <cim:ShortCircuitTest.loss>0.4</cim:ShortCircuitTest.loss>
  <cim:ShortCircuitTest.lossZero>0.4</cim:ShortCircuitTest.lossZero>
  <cim:TransformerTest.basePower>100000</cim:TransformerTest.basePower>
  <cim:TransformerTest.temperature>50</cim:TransformerTest.temperature>
</cim:ShortCircuitTest>
<cim:TransformerCoreAdmittance rdf:about="#_75">
  <cim:IdentifiedObject.name>regulator_Yc</cim:IdentifiedObject.name>
  <cim:TransformerCoreAdmittance.g>0</cim:TransformerCoreAdmittance.g>
  <cim:TransformerCoreAdmittance.g0>0</cim:TransformerCoreAdmittance.g0>
  <cim:TransformerCoreAdmittance.b>0</cim:TransformerCoreAdmittance.b>
  <cim:TransformerCoreAdmittance.b0>0</cim:TransformerCoreAdmittance.b0>
  <cim:TransformerCoreAdmittance.TransformerEnd rdf:resource="#_76"/>
</cim:TransformerCoreAdmittance>
<cim:TransformerMeshImpedance rdf:about="#_77">
  <cim:IdentifiedObject.name>regulator_Zsc_1</cim:IdentifiedObject.name>
  <cim:TransformerMeshImpedance.r>0.06220036</cim:TransformerMeshImpedance.r>
  <cim:TransformerMeshImpedance.r0>0.06220036</cim:TransformerMeshImpedance.r0>
  <cim:TransformerMeshImpedance.x>0.3110018</cim:TransformerMeshImpedance.x>
  <cim:TransformerMeshImpedance.x0>0.3110018</cim:TransformerMeshImpedance.x0>
  <cim:TransformerMeshImpedance.FromTransformerEnd rdf:resource="#_76"/>
  <cim:TransformerMeshImpedance.ToTransformerEnd rdf:resource="#_78"/>
</cim:TransformerMeshImpedance>
<cim:PowerTransformerEnd rdf:about="#_76">
  <cim:IdentifiedObject.name>regulator_End_1</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_79"/>
  <cim:PowerTransformerEnd.ratedS>5000000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>12470</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.03110018</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Y"/>
  <cim:PowerTransformerEnd.phaseAngleClock>0</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_80"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_80">
  <cim:Terminal.ConductingEquipment rdf:resource="#_79"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_15"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_81"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:about="#_78">
  <cim:IdentifiedObject.name>regulator_End_2</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_79"/>
  <cim:PowerTransformerEnd.ratedS>5000000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>12470</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.03110018</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Y"/>
  <cim:PowerTransformerEnd.phaseAngleClock>0</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_82"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_82">
  <cim:Terminal.ConductingEquipment rdf:resource="#_79"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_16"/>
</cim:Terminal>
<cim:TransformerCoreAdmittance rdf:about="#_83">
  <cim:IdentifiedObject.name>three_Yc</cim:IdentifiedObject.name>
  <cim:TransformerCoreAdmittance.g>0.000038584986</cim:TransformerCoreAdmittance.g>
  <cim:TransformerCoreAdmittance.g0>0.000038584986</cim:TransformerCoreAdmittance.g0>
  <cim:TransformerCoreAdmittance.b>0.00015433994</cim:TransformerCoreAdmittance.b>
  <cim:TransformerCoreAdmittance.b0>0.00015433994</cim:TransformerCoreAdmittance.b0>
  <cim:TransformerCoreAdmittance.TransformerEnd rdf:resource="#_84"/>
</cim:TransformerCoreAdmittance>
<cim:TransformerMeshImpedance rdf:about="#_85">
  <cim:IdentifiedObject.name>three_Zsc_1</cim:IdentifiedObject.name>
  <cim:TransformerMeshImpedance.r>0.85525495</cim:TransformerMeshImpedance.r>
  <cim:TransformerMeshImpedance.r0>0.85525495</cim:TransformerMeshImpedance.r0>
  <cim:TransformerMeshImpedance.x>4.665027</cim:TransformerMeshImpedance.x>
  <cim:TransformerMeshImpedance.x0>4.665027</cim:TransformerMeshImpedance.x0>
  <cim:TransformerMeshImpedance.FromTransformerEnd rdf:resource="#_84"/>
  <cim:TransformerMeshImpedance.ToTransformerEnd rdf:resource="#_86"/>
</cim:TransformerMeshImpedance>
<cim:TransformerMeshImpedance rdf:about="#_87">
  <cim:IdentifiedObject.name>three_Zsc_2</cim:IdentifiedObject.name>
  <cim:TransformerMeshImpedance.r>1.0885063</cim:TransformerMeshImpedance.r>
  <cim:TransformerMeshImpedance.r0>1.0885063</cim:TransformerMeshImpedance.r0>
  <cim:TransformerMeshImpedance.x>6.220036</cim:TransformerMeshImpedance.x>
  <cim:TransformerMeshImpedance.x0>6.220036</cim:TransformerMeshImpedance.x0>
  <cim:TransformerMeshImpedance.FromTransformerEnd rdf:resource="#_84"/>
  <cim:TransformerMeshImpedance.ToTransformerEnd rdf:resource="#_88"/>
</cim:TransformerMeshImpedance>
<cim:TransformerMeshImpedance rdf:about="#_89">
  <cim:IdentifiedObject.name>three_Zsc_3</cim:IdentifiedObject.name>
  <cim:TransformerMeshImpedance.r>0.129792</cim:TransformerMeshImpedance.r>
  <cim:TransformerMeshImpedance.r0>0.129792</cim:TransformerMeshImpedance.r0>
  <cim:TransformerMeshImpedance.x>0.43264</cim:TransformerMeshImpedance.x>
  <cim:TransformerMeshImpedance.x0>0.43264</cim:TransformerMeshImpedance.x0>
  <cim:TransformerMeshImpedance.FromTransformerEnd rdf:resource="#_86"/>
  <cim:TransformerMeshImpedance.ToTransformerEnd rdf:resource="#_88"/>
</cim:TransformerMeshImpedance>
<cim:PowerTransformerEnd rdf:about="#_84">
  <cim:IdentifiedObject.name>three_End_1</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_90"/>
  <cim:PowerTransformerEnd.ratedS>2000000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>12470</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.38875225</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.D"/>
  <cim:PowerTransformerEnd.phaseAngleClock>0</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>false</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_91"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_91">
  <cim:Terminal.ConductingEquipment rdf:resource="#_90"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_23"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_92"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:about="#_86">
  <cim:IdentifiedObject.name>three_End_2</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_90"/>
  <cim:PowerTransformerEnd.ratedS>1500000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>4160</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.0692224</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Y"/>
  <cim:PowerTransformerEnd.phaseAngleClock>1</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_93"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_9"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_93">
  <cim:Terminal.ConductingEquipment rdf:resource="#_90"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_24"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:about="#_88">
  <cim:IdentifiedObject.name>three_End_3</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_90"/>
  <cim:PowerTransformerEnd.ratedS>500000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>480</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.0041472</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Y"/>
  <cim:PowerTransformerEnd.phaseAngleClock>1</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerEnd.endNumber>3</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_94"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_11"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_94">
  <cim:Terminal.ConductingEquipment rdf:resource="#_90"/>
  <cim:ACDCTerminal.sequenceNumber>3</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_25"/>
</cim:Terminal>
<cim:TransformerTank rdf:about="#_95">
  <cim:IdentifiedObject.name>pad</cim:IdentifiedObject.name>
  <cim:TransformerTank.TransformerTankInfo rdf:resource="#_57"/>
  <cim:TransformerTank.PowerTransformer rdf:resource="#_96"/>
</cim:TransformerTank>
<cim:TransformerTankEnd rdf:about="#_97">
  <cim:IdentifiedObject.name>pad_End_1</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>false</cim:TransformerEnd.grounded>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.ABC"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_95"/>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_98"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_98">
  <cim:Terminal.ConductingEquipment rdf:resource="#_96"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_18"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_99"/>
</cim:Terminal>
<cim:TransformerTankEnd rdf:about="#_100">
  <cim:IdentifiedObject.name>pad_End_2</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.ABCN"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_95"/>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_101"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_11"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_101">
  <cim:Terminal.ConductingEquipment rdf:resource="#_96"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_26"/>
</cim:Terminal>
<cim:TransformerCoreAdmittance rdf:about="#_102">
  <cim:IdentifiedObject.name>earthed_Yc</cim:IdentifiedObject.name>
  <cim:TransformerCoreAdmittance.g>0</cim:TransformerCoreAdmittance.g>
  <cim:TransformerCoreAdmittance.g0>0</cim:TransformerCoreAdmittance.g0>
  <cim:TransformerCoreAdmittance.b>0</cim:TransformerCoreAdmittance.b>
  <cim:TransformerCoreAdmittance.b0>0</cim:TransformerCoreAdmittance.b0>
  <cim:TransformerCoreAdmittance.TransformerEnd rdf:resource="#_103"/>
</cim:TransformerCoreAdmittance>
<cim:TransformerMeshImpedance rdf:about="#_104">
  <cim:IdentifiedObject.name>earthed_Zsc_1</cim:IdentifiedObject.name>
  <cim:TransformerMeshImpedance.r>2.0733453</cim:TransformerMeshImpedance.r>
  <cim:TransformerMeshImpedance.r0>2.0733453</cim:TransformerMeshImpedance.r0>
  <cim:TransformerMeshImpedance.x>20.733453</cim:TransformerMeshImpedance.x>
  <cim:TransformerMeshImpedance.x0>20.733453</cim:TransformerMeshImpedance.x0>
  <cim:TransformerMeshImpedance.FromTransformerEnd rdf:resource="#_103"/>
  <cim:TransformerMeshImpedance.ToTransformerEnd rdf:resource="#_105"/>
</cim:TransformerMeshImpedance>
<cim:PowerTransformerEnd rdf:about="#_103">
  <cim:IdentifiedObject.name>earthed_End_1</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_106"/>
  <cim:PowerTransformerEnd.ratedS>300000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>12470</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>1.0366727</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.D"/>
  <cim:PowerTransformerEnd.phaseAngleClock>0</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>false</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_107"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_107">
  <cim:Terminal.ConductingEquipment rdf:resource="#_106"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_18"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_108"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:about="#_105">
  <cim:IdentifiedObject.name>earthed_End_2</cim:IdentifiedObject.name>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_106"/>
  <cim:PowerTransformerEnd.ratedS>300000</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>480</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0.001536</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Yn"/>
  <cim:PowerTransformerEnd.phaseAngleClock>1</cim:PowerTransformerEnd.phaseAngleClock>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0.02</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0.01</cim:TransformerEnd.xground>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_109"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_11"/>
</cim:PowerTransformerEnd>
<cim:Terminal rdf:about="#_109">
  <cim:Terminal.ConductingEquipment rdf:resource="#_106"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_27"/>
</cim:Terminal>
<cim:TransformerTank rdf:about="#_110">
  <cim:IdentifiedObject.name>pole</cim:IdentifiedObject.name>
  <cim:TransformerTank.TransformerTankInfo rdf:resource="#_62"/>
  <cim:TransformerTank.PowerTransformer rdf:resource="#_111"/>
</cim:TransformerTank>
<cim:TransformerTankEnd rdf:about="#_112">
  <cim:IdentifiedObject.name>pole_End_1</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.BN"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_110"/>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_113"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_113">
  <cim:Terminal.ConductingEquipment rdf:resource="#_111"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_19"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_114"/>
</cim:Terminal>
<cim:TransformerTankEnd rdf:about="#_115">
  <cim:IdentifiedObject.name>pole_End_2</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.s1N"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_110"/>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_116"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_13"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_116">
  <cim:Terminal.ConductingEquipment rdf:resource="#_111"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_28"/>
</cim:Terminal>
<cim:TransformerTankEnd rdf:about="#_117">
  <cim:IdentifiedObject.name>pole_End_3</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.Ns2"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_110"/>
  <cim:TransformerEnd.endNumber>3</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_118"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_13"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_118">
  <cim:Terminal.ConductingEquipment rdf:resource="#_111"/>
  <cim:ACDCTerminal.sequenceNumber>3</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_28"/>
</cim:Terminal>
<cim:TransformerTank rdf:about="#_119">
  <cim:IdentifiedObject.name>across</cim:IdentifiedObject.name>
  <cim:TransformerTank.TransformerTankInfo rdf:resource="#_70"/>
  <cim:TransformerTank.PowerTransformer rdf:resource="#_120"/>
</cim:TransformerTank>
<cim:TransformerTankEnd rdf:about="#_121">
  <cim:IdentifiedObject.name>across_End_1</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>false</cim:TransformerEnd.grounded>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.AC"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_119"/>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_122"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_7"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_122">
  <cim:Terminal.ConductingEquipment rdf:resource="#_120"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_123"/>
</cim:Terminal>
<cim:TransformerTankEnd rdf:about="#_124">
  <cim:IdentifiedObject.name>across_End_2</cim:IdentifiedObject.name>
  <cim:TransformerEnd.grounded>true</cim:TransformerEnd.grounded>
  <cim:TransformerEnd.rground>0</cim:TransformerEnd.rground>
  <cim:TransformerEnd.xground>0</cim:TransformerEnd.xground>
  <cim:TransformerTankEnd.orderedPhases rdf:resource="http://iec.ch/TC57/CIM100#OrderedPhaseCodeKind.AN"/>
  <cim:TransformerTankEnd.TransformerTank rdf:resource="#_119"/>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_125"/>
  <cim:TransformerEnd.BaseVoltage rdf:resource="#_11"/>
</cim:TransformerTankEnd>
<cim:Terminal rdf:about="#_125">
  <cim:Terminal.ConductingEquipment rdf:resource="#_120"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_29"/>
</cim:Terminal>
<cim:PowerTransformer rdf:about="#_79">
  <cim:IdentifiedObject.name>regulator</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Yy</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:PowerTransformer rdf:about="#_90">
  <cim:IdentifiedObject.name>three</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Dy1y1</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:PowerTransformer rdf:about="#_96">
  <cim:IdentifiedObject.name>pad</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Dy1</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:PowerTransformer rdf:about="#_106">
  <cim:IdentifiedObject.name>earthed</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Dyn1</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:PowerTransformer rdf:about="#_111">
  <cim:IdentifiedObject.name>pole</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Iii</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:PowerTransformer rdf:about="#_120">
  <cim:IdentifiedObject.name>across</cim:IdentifiedObject.name>
  <cim:PowerTransformer.vectorGroup>Ii</cim:PowerTransformer.vectorGroup>
</cim:PowerTransformer>
<cim:TapChangerControl rdf:about="#_126">
  <cim:IdentifiedObject.name>regulator_Ctrl</cim:IdentifiedObject.name>
  <cim:RegulatingControl.mode rdf:resource="http://iec.ch/TC57/CIM100#RegulatingControlModeKind.voltage"/>
  <cim:RegulatingControl.Terminal rdf:resource="#_82"/>
  <cim:RegulatingControl.monitoredPhase rdf:resource="http://iec.ch/TC57/CIM100#PhaseCode.A"/>
  <cim:RegulatingControl.enabled>true</cim:RegulatingControl.enabled>
  <cim:RegulatingControl.discrete>true</cim:RegulatingControl.discrete>
  <cim:RegulatingControl.targetValue>122</cim:RegulatingControl.targetValue>
  <cim:RegulatingControl.targetDeadband>2</cim:RegulatingControl.targetDeadband>
  <cim:TapChangerControl.lineDropCompensation>true</cim:TapChangerControl.lineDropCompensation>
  <cim:TapChangerControl.lineDropR>3</cim:TapChangerControl.lineDropR>
  <cim:TapChangerControl.lineDropX>6</cim:TapChangerControl.lineDropX>
  <cim:TapChangerControl.reversible>false</cim:TapChangerControl.reversible>
  <cim:TapChangerControl.maxLimitVoltage>131.99189</cim:TapChangerControl.maxLimitVoltage>
  <cim:TapChangerControl.minLimitVoltage>107.99337</cim:TapChangerControl.minLimitVoltage>
</cim:TapChangerControl>
<cim:RatioTapChanger rdf:about="#_127">
  <cim:IdentifiedObject.name>regulator</cim:IdentifiedObject.name>
  <cim:RatioTapChanger.TransformerEnd rdf:resource="#_78"/>
  <cim:TapChanger.TapChangerControl rdf:resource="#_126"/>
  <cim:RatioTapChanger.stepVoltageIncrement>0.625</cim:RatioTapChanger.stepVoltageIncrement>
  <cim:TapChanger.highStep>16</cim:TapChanger.highStep>
  <cim:TapChanger.lowStep>-16</cim:TapChanger.lowStep>
  <cim:TapChanger.neutralStep>0</cim:TapChanger.neutralStep>
  <cim:TapChanger.normalStep>0</cim:TapChanger.normalStep>
  <cim:TapChanger.neutralU>7199.5579</cim:TapChanger.neutralU>
  <cim:TapChanger.initialDelay>15</cim:TapChanger.initialDelay>
  <cim:TapChanger.subsequentDelay>2</cim:TapChanger.subsequentDelay>
  <cim:TapChanger.ltcFlag>true</cim:TapChanger.ltcFlag>
  <cim:TapChanger.controlEnabled>true</cim:TapChanger.controlEnabled>
  <cim:TapChanger.step>3</cim:TapChanger.step>
  <cim:TapChanger.ptRatio>60</cim:TapChanger.ptRatio>
  <cim:TapChanger.ctRatio>1500</cim:TapChanger.ctRatio>
  <cim:TapChanger.ctRating>300</cim:TapChanger.ctRating>
</cim:RatioTapChanger>
<cim:SeriesCompensator rdf:about="#_128">
  <cim:IdentifiedObject.name>series</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:SeriesCompensator.r>0.1</cim:SeriesCompensator.r>
  <cim:SeriesCompensator.x>0.9</cim:SeriesCompensator.x>
  <cim:SeriesCompensator.r0>0.1</cim:SeriesCompensator.r0>
  <cim:SeriesCompensator.x0>0.9</cim:SeriesCompensator.x0>
</cim:SeriesCompensator>
<cim:Terminal rdf:about="#_129">
  <cim:Terminal.ConductingEquipment rdf:resource="#_128"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_22"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_130"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_131">
  <cim:Terminal.ConductingEquipment rdf:resource="#_128"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_23"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_132">
  <cim:IdentifiedObject.name>overhead</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:Conductor.length>3000</cim:Conductor.length>
  <cim:ACLineSegment.WireSpacingInfo rdf:resource="#_133"/>
</cim:ACLineSegment>
<cim:ACLineSegmentPhase rdf:about="#_134">
  <cim:IdentifiedObject.name>overhead_B</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:ACLineSegmentPhase.sequenceNumber>1</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_135"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_132"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_136">
  <cim:IdentifiedObject.name>overhead_A</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:ACLineSegmentPhase.sequenceNumber>2</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_135"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_132"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_137">
  <cim:IdentifiedObject.name>overhead_C</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:ACLineSegmentPhase.sequenceNumber>3</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_135"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_132"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_138">
  <cim:IdentifiedObject.name>overhead_N</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.N"/>
  <cim:ACLineSegmentPhase.sequenceNumber>4</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_139"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_132"/>
</cim:ACLineSegmentPhase>
<cim:Terminal rdf:about="#_140">
  <cim:Terminal.ConductingEquipment rdf:resource="#_132"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_16"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_141"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_142">
  <cim:Terminal.ConductingEquipment rdf:resource="#_132"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_17"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_143">
  <cim:IdentifiedObject.name>buried</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:Conductor.length>2000</cim:Conductor.length>
  <cim:ACLineSegment.WireSpacingInfo rdf:resource="#_144"/>
</cim:ACLineSegment>
<cim:ACLineSegmentPhase rdf:about="#_145">
  <cim:IdentifiedObject.name>buried_A</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:ACLineSegmentPhase.sequenceNumber>1</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_146"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_143"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_147">
  <cim:IdentifiedObject.name>buried_B</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:ACLineSegmentPhase.sequenceNumber>2</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_146"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_143"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_148">
  <cim:IdentifiedObject.name>buried_C</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:ACLineSegmentPhase.sequenceNumber>3</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_146"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_143"/>
</cim:ACLineSegmentPhase>
<cim:Terminal rdf:about="#_149">
  <cim:Terminal.ConductingEquipment rdf:resource="#_143"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_17"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_150">
  <cim:Terminal.ConductingEquipment rdf:resource="#_143"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_18"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_151">
  <cim:IdentifiedObject.name>spur</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:Conductor.length>2000</cim:Conductor.length>
  <cim:ACLineSegment.WireSpacingInfo rdf:resource="#_152"/>
</cim:ACLineSegment>
<cim:ACLineSegmentPhase rdf:about="#_153">
  <cim:IdentifiedObject.name>spur_B</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:ACLineSegmentPhase.sequenceNumber>1</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_154"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_151"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_155">
  <cim:IdentifiedObject.name>spur_N</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.N"/>
  <cim:ACLineSegmentPhase.sequenceNumber>2</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.WireInfo rdf:resource="#_139"/>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_151"/>
</cim:ACLineSegmentPhase>
<cim:Terminal rdf:about="#_156">
  <cim:Terminal.ConductingEquipment rdf:resource="#_151"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_17"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_157">
  <cim:Terminal.ConductingEquipment rdf:resource="#_151"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_19"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_158">
  <cim:IdentifiedObject.name>lateral</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:Conductor.length>1500</cim:Conductor.length>
  <cim:ACLineSegment.PerLengthImpedance rdf:resource="#_159"/>
</cim:ACLineSegment>
<cim:ACLineSegmentPhase rdf:about="#_160">
  <cim:IdentifiedObject.name>lateral_C</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:ACLineSegmentPhase.sequenceNumber>1</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_158"/>
</cim:ACLineSegmentPhase>
<cim:ACLineSegmentPhase rdf:about="#_161">
  <cim:IdentifiedObject.name>lateral_A</cim:IdentifiedObject.name>
  <cim:ACLineSegmentPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:ACLineSegmentPhase.sequenceNumber>2</cim:ACLineSegmentPhase.sequenceNumber>
  <cim:ACLineSegmentPhase.ACLineSegment rdf:resource="#_158"/>
</cim:ACLineSegmentPhase>
<cim:Terminal rdf:about="#_162">
  <cim:Terminal.ConductingEquipment rdf:resource="#_158"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_17"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_163"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_164">
  <cim:Terminal.ConductingEquipment rdf:resource="#_158"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_165">
  <cim:IdentifiedObject.name>crossing</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:ProtectedSwitch.breakingCapacity>400</cim:ProtectedSwitch.breakingCapacity>
  <cim:Switch.ratedCurrent>400</cim:Switch.ratedCurrent>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
  <cim:Switch.open>false</cim:Switch.open>
  <cim:Switch.retained>true</cim:Switch.retained>
</cim:LoadBreakSwitch>
<cim:SwitchPhase rdf:about="#_166">
  <cim:IdentifiedObject.name>crossing_C</cim:IdentifiedObject.name>
  <cim:SwitchPhase.closed>true</cim:SwitchPhase.closed>
  <cim:SwitchPhase.normalOpen>false</cim:SwitchPhase.normalOpen>
  <cim:SwitchPhase.phaseSide1 rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:SwitchPhase.phaseSide2 rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:SwitchPhase.Switch rdf:resource="#_165"/>
</cim:SwitchPhase>
<cim:Terminal rdf:about="#_167">
  <cim:Terminal.ConductingEquipment rdf:resource="#_165"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_163"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_168">
  <cim:Terminal.ConductingEquipment rdf:resource="#_165"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_21"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_169">
  <cim:IdentifiedObject.name>plain</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:Conductor.length>1</cim:Conductor.length>
  <cim:ACLineSegment.r>0.3</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.4</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>1.5079645E-13</cim:ACLineSegment.bch>
  <cim:ACLineSegment.gch>0</cim:ACLineSegment.gch>
  <cim:ACLineSegment.r0>0.9</cim:ACLineSegment.r0>
  <cim:ACLineSegment.x0>1.1</cim:ACLineSegment.x0>
  <cim:ACLineSegment.b0ch>9.424778E-14</cim:ACLineSegment.b0ch>
  <cim:ACLineSegment.b0ch>0</cim:ACLineSegment.b0ch>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_170">
  <cim:Terminal.ConductingEquipment rdf:resource="#_169"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_18"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_163"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_171">
  <cim:Terminal.ConductingEquipment rdf:resource="#_169"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_22"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_172">
  <cim:IdentifiedObject.name>service</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:Conductor.length>100</cim:Conductor.length>
  <cim:ACLineSegment.PerLengthImpedance rdf:resource="#_173"/>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_174">
  <cim:Terminal.ConductingEquipment rdf:resource="#_172"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_26"/>
  <cim:ACDCTerminal.OperationalLimitSet rdf:resource="#_175"/>
</cim:Terminal>
<cim:Terminal rdf:about="#_176">
  <cim:Terminal.ConductingEquipment rdf:resource="#_172"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:LoadResponseCharacteristic rdf:about="#_177">
  <cim:IdentifiedObject.name>Constant kVA</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>100</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>0</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>100</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_178">
  <cim:IdentifiedObject.name>Constant Z</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>100</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>0</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>100</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>0</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_179">
  <cim:IdentifiedObject.name>Motor</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>100</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>100</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>0</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_180">
  <cim:IdentifiedObject.name>Mix Motor/Res</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>true</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>0</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>0</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>0</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>1</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>2</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_181">
  <cim:IdentifiedObject.name>Constant I</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>100</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>0</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>0</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>100</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>0</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_182">
  <cim:IdentifiedObject.name>Variable P, Fixed Q</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>100</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>0</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>100</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:LoadResponseCharacteristic rdf:about="#_183">
  <cim:IdentifiedObject.name>Variable P, Fixed X</cim:IdentifiedObject.name>
  <cim:LoadResponseCharacteristic.exponentModel>false</cim:LoadResponseCharacteristic.exponentModel>
  <cim:LoadResponseCharacteristic.pConstantImpedance>0</cim:LoadResponseCharacteristic.pConstantImpedance>
  <cim:LoadResponseCharacteristic.pConstantCurrent>0</cim:LoadResponseCharacteristic.pConstantCurrent>
  <cim:LoadResponseCharacteristic.pConstantPower>100</cim:LoadResponseCharacteristic.pConstantPower>
  <cim:LoadResponseCharacteristic.qConstantImpedance>100</cim:LoadResponseCharacteristic.qConstantImpedance>
  <cim:LoadResponseCharacteristic.qConstantCurrent>0</cim:LoadResponseCharacteristic.qConstantCurrent>
  <cim:LoadResponseCharacteristic.qConstantPower>0</cim:LoadResponseCharacteristic.qConstantPower>
  <cim:LoadResponseCharacteristic.pVoltageExponent>0</cim:LoadResponseCharacteristic.pVoltageExponent>
  <cim:LoadResponseCharacteristic.qVoltageExponent>0</cim:LoadResponseCharacteristic.qVoltageExponent>
  <cim:LoadResponseCharacteristic.pFrequencyExponent>0</cim:LoadResponseCharacteristic.pFrequencyExponent>
  <cim:LoadResponseCharacteristic.qFrequencyExponent>0</cim:LoadResponseCharacteristic.qFrequencyExponent>
</cim:LoadResponseCharacteristic>
<cim:EnergyConsumer rdf:about="#_184">
  <cim:IdentifiedObject.name>impedance</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_9"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_178"/>
  <cim:EnergyConsumer.p>700000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>300000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_185">
  <cim:Terminal.ConductingEquipment rdf:resource="#_184"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_24"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_186">
  <cim:IdentifiedObject.name>current</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_181"/>
  <cim:EnergyConsumer.p>250000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>90000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.D"/>
  <cim:EnergyConsumer.grounded>false</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_187">
  <cim:Terminal.ConductingEquipment rdf:resource="#_186"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_25"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_188">
  <cim:IdentifiedObject.name>exponents</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_180"/>
  <cim:EnergyConsumer.p>120000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>50000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_189">
  <cim:Terminal.ConductingEquipment rdf:resource="#_188"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_190">
  <cim:IdentifiedObject.name>single</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>40000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>10000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_191">
  <cim:IdentifiedObject.name>single_C</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:EnergyConsumerPhase.p>40000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>10000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_190"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_192">
  <cim:Terminal.ConductingEquipment rdf:resource="#_190"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_193">
  <cim:IdentifiedObject.name>between</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>30000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>10000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.D"/>
  <cim:EnergyConsumer.grounded>false</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_194">
  <cim:IdentifiedObject.name>between_C</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:EnergyConsumerPhase.p>30000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>10000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_193"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_195">
  <cim:Terminal.ConductingEquipment rdf:resource="#_193"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_30"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_196">
  <cim:IdentifiedObject.name>across</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>200000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>50000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_197">
  <cim:IdentifiedObject.name>across_A</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:EnergyConsumerPhase.p>200000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>50000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_196"/>
</cim:EnergyConsumerPhase>
<cim:EnergyConsumerPhase rdf:about="#_198">
  <cim:IdentifiedObject.name>across_B</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:EnergyConsumerPhase.p>200000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>50000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_196"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_199">
  <cim:Terminal.ConductingEquipment rdf:resource="#_196"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_18"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_200">
  <cim:IdentifiedObject.name>crossed</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>150000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>50000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_201">
  <cim:IdentifiedObject.name>crossed_B</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.B"/>
  <cim:EnergyConsumerPhase.p>150000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>50000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_200"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_202">
  <cim:Terminal.ConductingEquipment rdf:resource="#_200"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_21"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_203">
  <cim:IdentifiedObject.name>two</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_7"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>180000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>50000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_204">
  <cim:IdentifiedObject.name>two_A</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:EnergyConsumerPhase.p>90000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>25000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_203"/>
</cim:EnergyConsumerPhase>
<cim:EnergyConsumerPhase rdf:about="#_205">
  <cim:IdentifiedObject.name>two_C</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.C"/>
  <cim:EnergyConsumerPhase.p>90000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>25000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_203"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_206">
  <cim:Terminal.ConductingEquipment rdf:resource="#_203"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_207">
  <cim:IdentifiedObject.name>half</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_13"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>9000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>2000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_208">
  <cim:IdentifiedObject.name>half_s2</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.s2"/>
  <cim:EnergyConsumerPhase.p>9000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>2000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_207"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_209">
  <cim:Terminal.ConductingEquipment rdf:resource="#_207"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_28"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_210">
  <cim:IdentifiedObject.name>whole</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_13"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>20000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>5000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_211">
  <cim:IdentifiedObject.name>whole_s12</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.s12"/>
  <cim:EnergyConsumerPhase.p>20000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>5000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_210"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_212">
  <cim:Terminal.ConductingEquipment rdf:resource="#_210"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_28"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_213">
  <cim:IdentifiedObject.name>t</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>60000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>20000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_214">
  <cim:IdentifiedObject.name>t_A</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:EnergyConsumerPhase.p>60000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>20000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_213"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_215">
  <cim:Terminal.ConductingEquipment rdf:resource="#_213"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_29"/>
</cim:Terminal>
<cim:EnergyConsumer rdf:about="#_216">
  <cim:IdentifiedObject.name>m</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_11"/>
  <cim:EnergyConsumer.LoadResponse rdf:resource="#_177"/>
  <cim:EnergyConsumer.p>30000</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>10000</cim:EnergyConsumer.q>
  <cim:EnergyConsumer.customerCount>1</cim:EnergyConsumer.customerCount>
  <cim:EnergyConsumer.phaseConnection rdf:resource="http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.Y"/>
  <cim:EnergyConsumer.grounded>true</cim:EnergyConsumer.grounded>
</cim:EnergyConsumer>
<cim:EnergyConsumerPhase rdf:about="#_217">
  <cim:IdentifiedObject.name>m_A</cim:IdentifiedObject.name>
  <cim:EnergyConsumerPhase.phase rdf:resource="http://iec.ch/TC57/CIM100#SinglePhaseKind.A"/>
  <cim:EnergyConsumerPhase.p>30000</cim:EnergyConsumerPhase.p>
  <cim:EnergyConsumerPhase.q>10000</cim:EnergyConsumerPhase.q>
  <cim:EnergyConsumerPhase.EnergyConsumer rdf:resource="#_216"/>
</cim:EnergyConsumerPhase>
<cim:Terminal rdf:about="#_218">
  <cim:Terminal.ConductingEquipment rdf:resource="#_216"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#_27"/>
</cim:Terminal>
<cim:PerLengthPhaseImpedance rdf:about="#_159">
  <cim:IdentifiedObject.name>pair</cim:IdentifiedObject.name>
  <cim:PerLengthPhaseImpedance.conductorCount>2</cim:PerLengthPhaseImpedance.conductorCount>
</cim:PerLengthPhaseImpedance>
<cim:PhaseImpedanceData rdf:about="#_219">
  <cim:PhaseImpedanceData.PhaseImpedance rdf:resource="#_159"/>
  <cim:PhaseImpedanceData.row>1</cim:PhaseImpedanceData.row>
  <cim:PhaseImpedanceData.column>1</cim:PhaseImpedanceData.column>
  <cim:PhaseImpedanceData.r>0.0008</cim:PhaseImpedanceData.r>
  <cim:PhaseImpedanceData.x>0.00085</cim:PhaseImpedanceData.x>
  <cim:PhaseImpedanceData.b>3.3929201E-9</cim:PhaseImpedanceData.b>
</cim:PhaseImpedanceData>
<cim:PhaseImpedanceData rdf:about="#_220">
  <cim:PhaseImpedanceData.PhaseImpedance rdf:resource="#_159"/>
  <cim:PhaseImpedanceData.row>2</cim:PhaseImpedanceData.row>
  <cim:PhaseImpedanceData.column>1</cim:PhaseImpedanceData.column>
  <cim:PhaseImpedanceData.r>0.00013</cim:PhaseImpedanceData.r>
  <cim:PhaseImpedanceData.x>0.00028</cim:PhaseImpedanceData.x>
  <cim:PhaseImpedanceData.b>-7.5398224E-10</cim:PhaseImpedanceData.b>
</cim:PhaseImpedanceData>
<cim:PhaseImpedanceData rdf:about="#_221">
  <cim:PhaseImpedanceData.PhaseImpedance rdf:resource="#_159"/>
  <cim:PhaseImpedanceData.row>2</cim:PhaseImpedanceData.row>
  <cim:PhaseImpedanceData.column>2</cim:PhaseImpedanceData.column>
  <cim:PhaseImpedanceData.r>0.0009</cim:PhaseImpedanceData.r>
  <cim:PhaseImpedanceData.x>0.0008</cim:PhaseImpedanceData.x>
  <cim:PhaseImpedanceData.b>3.0159289E-9</cim:PhaseImpedanceData.b>
</cim:PhaseImpedanceData>
<cim:PerLengthSequenceImpedance rdf:about="#_173">
  <cim:IdentifiedObject.name>cable</cim:IdentifiedObject.name>
  <cim:PerLengthSequenceImpedance.r>0.0002</cim:PerLengthSequenceImpedance.r>
  <cim:PerLengthSequenceImpedance.x>0.00008</cim:PerLengthSequenceImpedance.x>
  <cim:PerLengthSequenceImpedance.bch>1.1309734E-16</cim:PerLengthSequenceImpedance.bch>
  <cim:PerLengthSequenceImpedance.gch>0</cim:PerLengthSequenceImpedance.gch>
  <cim:PerLengthSequenceImpedance.r0>0.0007</cim:PerLengthSequenceImpedance.r0>
  <cim:PerLengthSequenceImpedance.x0>0.0003</cim:PerLengthSequenceImpedance.x0>
  <cim:PerLengthSequenceImpedance.b0ch>7.5398224E-17</cim:PerLengthSequenceImpedance.b0ch>
  <cim:PerLengthSequenceImpedance.g0ch>0</cim:PerLengthSequenceImpedance.g0ch>
</cim:PerLengthSequenceImpedance>
<cim:OverheadWireInfo rdf:about="#_135">
  <cim:IdentifiedObject.name>phase</cim:IdentifiedObject.name>
  <cim:WireInfo.sizeDescription>WireData_phase</cim:WireInfo.sizeDescription>
  <cim:WireInfo.gmr>0.0074</cim:WireInfo.gmr>
  <cim:WireInfo.radius>0.009</cim:WireInfo.radius>
  <cim:WireInfo.rDC20>0.00018627451</cim:WireInfo.rDC20>
  <cim:WireInfo.rAC25>0.00019</cim:WireInfo.rAC25>
  <cim:WireInfo.rAC50>0.00019</cim:WireInfo.rAC50>
  <cim:WireInfo.rAC75>0.00019</cim:WireInfo.rAC75>
  <cim:WireInfo.ratedCurrent>500</cim:WireInfo.ratedCurrent>
  <cim:WireInfo.strandCount>0</cim:WireInfo.strandCount>
  <cim:WireInfo.coreStrandCount>0</cim:WireInfo.coreStrandCount>
  <cim:WireInfo.coreRadius>0</cim:WireInfo.coreRadius>
  <cim:WireInfo.insulated>false</cim:WireInfo.insulated>
</cim:OverheadWireInfo>
<cim:OverheadWireInfo rdf:about="#_139">
  <cim:IdentifiedObject.name>return</cim:IdentifiedObject.name>
  <cim:WireInfo.sizeDescription>WireData_return</cim:WireInfo.sizeDescription>
  <cim:WireInfo.gmr>0.0025</cim:WireInfo.gmr>
  <cim:WireInfo.radius>0.007</cim:WireInfo.radius>
  <cim:WireInfo.rDC20>0.0003627451</cim:WireInfo.rDC20>
  <cim:WireInfo.rAC25>0.00037</cim:WireInfo.rAC25>
  <cim:WireInfo.rAC50>0.00037</cim:WireInfo.rAC50>
  <cim:WireInfo.rAC75>0.00037</cim:WireInfo.rAC75>
  <cim:WireInfo.ratedCurrent>0</cim:WireInfo.ratedCurrent>
  <cim:WireInfo.strandCount>0</cim:WireInfo.strandCount>
  <cim:WireInfo.coreStrandCount>0</cim:WireInfo.coreStrandCount>
  <cim:WireInfo.coreRadius>0</cim:WireInfo.coreRadius>
  <cim:WireInfo.insulated>false</cim:WireInfo.insulated>
</cim:OverheadWireInfo>
<cim:TapeShieldCableInfo rdf:about="#_154">
  <cim:IdentifiedObject.name>ts</cim:IdentifiedObject.name>
  <cim:WireInfo.sizeDescription>TSData_ts</cim:WireInfo.sizeDescription>
  <cim:WireInfo.gmr>0.003894</cim:WireInfo.gmr>
  <cim:WireInfo.radius>0.005</cim:WireInfo.radius>
  <cim:WireInfo.rDC20>0.00043137255</cim:WireInfo.rDC20>
  <cim:WireInfo.rAC25>0.00044</cim:WireInfo.rAC25>
  <cim:WireInfo.rAC50>0.00044</cim:WireInfo.rAC50>
  <cim:WireInfo.rAC75>0.00044</cim:WireInfo.rAC75>
  <cim:WireInfo.ratedCurrent>0</cim:WireInfo.ratedCurrent>
  <cim:WireInfo.strandCount>0</cim:WireInfo.strandCount>
  <cim:WireInfo.coreStrandCount>0</cim:WireInfo.coreStrandCount>
  <cim:WireInfo.coreRadius>0</cim:WireInfo.coreRadius>
  <cim:WireInfo.insulated>true</cim:WireInfo.insulated>
  <cim:WireInfo.insulationThickness>0.005</cim:WireInfo.insulationThickness>
  <cim:WireInfo.insulationMaterial rdf:resource="http://iec.ch/TC57/CIM100#WireInsulationKind.crosslinkedPolyethylene"/>
  <cim:CableInfo.isStrandFill>false</cim:CableInfo.isStrandFill>
  <cim:CableInfo.diameterOverCore>0.011</cim:CableInfo.diameterOverCore>
  <cim:CableInfo.diameterOverInsulation>0.021</cim:CableInfo.diameterOverInsulation>
  <cim:CableInfo.diameterOverJacket>0.027</cim:CableInfo.diameterOverJacket>
  <cim:CableInfo.nominalTemperature>90</cim:CableInfo.nominalTemperature>
  <cim:CableInfo.relativePermittivity>2.3</cim:CableInfo.relativePermittivity>
  <cim:CableInfo.diameterOverScreen>0.02274</cim:CableInfo.diameterOverScreen>
  <cim:TapeShieldCableInfo.tapeLap>25</cim:TapeShieldCableInfo.tapeLap>
  <cim:TapeShieldCableInfo.tapeThickness>0.00013</cim:TapeShieldCableInfo.tapeThickness>
  <cim:CableInfo.sheathAsNeutral>true</cim:CableInfo.sheathAsNeutral>
</cim:TapeShieldCableInfo>
<cim:ConcentricNeutralCableInfo rdf:about="#_146">
  <cim:IdentifiedObject.name>cn</cim:IdentifiedObject.name>
  <cim:WireInfo.sizeDescription>CNData_cn</cim:WireInfo.sizeDescription>
  <cim:WireInfo.gmr>0.005841</cim:WireInfo.gmr>
  <cim:WireInfo.radius>0.0075</cim:WireInfo.radius>
  <cim:WireInfo.rDC20>0.00020588235</cim:WireInfo.rDC20>
  <cim:WireInfo.rAC25>0.00021</cim:WireInfo.rAC25>
  <cim:WireInfo.rAC50>0.00021</cim:WireInfo.rAC50>
  <cim:WireInfo.rAC75>0.00021</cim:WireInfo.rAC75>
  <cim:WireInfo.ratedCurrent>0</cim:WireInfo.ratedCurrent>
  <cim:WireInfo.strandCount>0</cim:WireInfo.strandCount>
  <cim:WireInfo.coreStrandCount>0</cim:WireInfo.coreStrandCount>
  <cim:WireInfo.coreRadius>0</cim:WireInfo.coreRadius>
  <cim:WireInfo.insulated>true</cim:WireInfo.insulated>
  <cim:WireInfo.insulationThickness>0.0045</cim:WireInfo.insulationThickness>
  <cim:WireInfo.insulationMaterial rdf:resource="http://iec.ch/TC57/CIM100#WireInsulationKind.crosslinkedPolyethylene"/>
  <cim:CableInfo.isStrandFill>false</cim:CableInfo.isStrandFill>
  <cim:CableInfo.diameterOverCore>0.017</cim:CableInfo.diameterOverCore>
  <cim:CableInfo.diameterOverInsulation>0.026</cim:CableInfo.diameterOverInsulation>
  <cim:CableInfo.diameterOverJacket>0.032</cim:CableInfo.diameterOverJacket>
  <cim:CableInfo.nominalTemperature>90</cim:CableInfo.nominalTemperature>
  <cim:CableInfo.relativePermittivity>2.4</cim:CableInfo.relativePermittivity>
  <cim:CableInfo.diameterOverScreen>0.0292</cim:CableInfo.diameterOverScreen>
  <cim:ConcentricNeutralCableInfo.diameterOverNeutral>0.032</cim:ConcentricNeutralCableInfo.diameterOverNeutral>
  <cim:ConcentricNeutralCableInfo.neutralStrandRadius>0.0007</cim:ConcentricNeutralCableInfo.neutralStrandRadius>
  <cim:ConcentricNeutralCableInfo.neutralStrandGmr>0.00054516</cim:ConcentricNeutralCableInfo.neutralStrandGmr>
  <cim:ConcentricNeutralCableInfo.neutralStrandRDC20>0.0115</cim:ConcentricNeutralCableInfo.neutralStrandRDC20>
  <cim:ConcentricNeutralCableInfo.neutralStrandCount>16</cim:ConcentricNeutralCableInfo.neutralStrandCount>
  <cim:CableInfo.sheathAsNeutral>false</cim:CableInfo.sheathAsNeutral>
</cim:ConcentricNeutralCableInfo>
<cim:WireSpacingInfo rdf:about="#_133">
  <cim:IdentifiedObject.name>pole</cim:IdentifiedObject.name>
  <cim:WireSpacingInfo.usage rdf:resource="http://iec.ch/TC57/CIM100#WireUsageKind.distribution"/>
  <cim:WireSpacingInfo.phaseWireCount>1</cim:WireSpacingInfo.phaseWireCount>
  <cim:WireSpacingInfo.phaseWireSpacing>0</cim:WireSpacingInfo.phaseWireSpacing>
  <cim:WireSpacingInfo.isCable>false</cim:WireSpacingInfo.isCable>
</cim:WireSpacingInfo>
<cim:WirePosition rdf:about="#_222">
  <cim:IdentifiedObject.name>WP_pole_1</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_133"/>
  <cim:WirePosition.sequenceNumber>1</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>-1.2</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>8.5</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_223">
  <cim:IdentifiedObject.name>WP_pole_2</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_133"/>
  <cim:WirePosition.sequenceNumber>2</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>-0.4</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>8.5</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_224">
  <cim:IdentifiedObject.name>WP_pole_3</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_133"/>
  <cim:WirePosition.sequenceNumber>3</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0.9</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>8.5</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_225">
  <cim:IdentifiedObject.name>WP_pole_4</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_133"/>
  <cim:WirePosition.sequenceNumber>4</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>7.3</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WireSpacingInfo rdf:about="#_144">
  <cim:IdentifiedObject.name>trench</cim:IdentifiedObject.name>
  <cim:WireSpacingInfo.usage rdf:resource="http://iec.ch/TC57/CIM100#WireUsageKind.distribution"/>
  <cim:WireSpacingInfo.phaseWireCount>1</cim:WireSpacingInfo.phaseWireCount>
  <cim:WireSpacingInfo.phaseWireSpacing>0</cim:WireSpacingInfo.phaseWireSpacing>
  <cim:WireSpacingInfo.isCable>true</cim:WireSpacingInfo.isCable>
</cim:WireSpacingInfo>
<cim:WirePosition rdf:about="#_226">
  <cim:IdentifiedObject.name>WP_trench_1</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_144"/>
  <cim:WirePosition.sequenceNumber>1</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>-0.15</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>-1</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_227">
  <cim:IdentifiedObject.name>WP_trench_2</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_144"/>
  <cim:WirePosition.sequenceNumber>2</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>-1</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_228">
  <cim:IdentifiedObject.name>WP_trench_3</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_144"/>
  <cim:WirePosition.sequenceNumber>3</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0.15</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>-1</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WireSpacingInfo rdf:about="#_152">
  <cim:IdentifiedObject.name>spur</cim:IdentifiedObject.name>
  <cim:WireSpacingInfo.usage rdf:resource="http://iec.ch/TC57/CIM100#WireUsageKind.distribution"/>
  <cim:WireSpacingInfo.phaseWireCount>1</cim:WireSpacingInfo.phaseWireCount>
  <cim:WireSpacingInfo.phaseWireSpacing>0</cim:WireSpacingInfo.phaseWireSpacing>
  <cim:WireSpacingInfo.isCable>true</cim:WireSpacingInfo.isCable>
</cim:WireSpacingInfo>
<cim:WirePosition rdf:about="#_229">
  <cim:IdentifiedObject.name>WP_spur_1</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_152"/>
  <cim:WirePosition.sequenceNumber>1</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>-1</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:WirePosition rdf:about="#_230">
  <cim:IdentifiedObject.name>WP_spur_2</cim:IdentifiedObject.name>
  <cim:WirePosition.WireSpacingInfo rdf:resource="#_152"/>
  <cim:WirePosition.sequenceNumber>2</cim:WirePosition.sequenceNumber>
  <cim:WirePosition.xCoord>0.08</cim:WirePosition.xCoord>
  <cim:WirePosition.yCoord>-1</cim:WirePosition.yCoord>
</cim:WirePosition>
<cim:OperationalLimitSet rdf:about="#_44">
  <cim:IdentifiedObject.name>OpLimI_37.5_50.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_231">
  <cim:IdentifiedObject.name>OpLimI_37.5_50.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_44"/>
  <cim:CurrentLimit.value>37.502303</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_232">
  <cim:IdentifiedObject.name>OpLimI_37.5_50.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_44"/>
  <cim:CurrentLimit.value>50.003071</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_47">
  <cim:IdentifiedObject.name>OpLimI_16.2_21.6</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_233">
  <cim:IdentifiedObject.name>OpLimI_16.2_21.6_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_47"/>
  <cim:CurrentLimit.value>16.225962</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_234">
  <cim:IdentifiedObject.name>OpLimI_16.2_21.6_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_47"/>
  <cim:CurrentLimit.value>21.634615</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_51">
  <cim:IdentifiedObject.name>OpLimI_9.4_12.5</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_235">
  <cim:IdentifiedObject.name>OpLimI_9.4_12.5_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_51"/>
  <cim:CurrentLimit.value>9.375</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_236">
  <cim:IdentifiedObject.name>OpLimI_9.4_12.5_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_51"/>
  <cim:CurrentLimit.value>12.5</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_56">
  <cim:IdentifiedObject.name>OpLimI_7.5_10.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_237">
  <cim:IdentifiedObject.name>OpLimI_7.5_10.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_56"/>
  <cim:CurrentLimit.value>7.5004606</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_238">
  <cim:IdentifiedObject.name>OpLimI_7.5_10.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_56"/>
  <cim:CurrentLimit.value>10.000614</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_81">
  <cim:IdentifiedObject.name>OpLimI_254.6_347.2</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_239">
  <cim:IdentifiedObject.name>OpLimI_254.6_347.2_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_81"/>
  <cim:CurrentLimit.value>254.64527</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_240">
  <cim:IdentifiedObject.name>OpLimI_254.6_347.2_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_81"/>
  <cim:CurrentLimit.value>347.24355</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_92">
  <cim:IdentifiedObject.name>OpLimI_101.9_138.9</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_241">
  <cim:IdentifiedObject.name>OpLimI_101.9_138.9_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_92"/>
  <cim:CurrentLimit.value>101.85811</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_242">
  <cim:IdentifiedObject.name>OpLimI_101.9_138.9_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_92"/>
  <cim:CurrentLimit.value>138.89742</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_99">
  <cim:IdentifiedObject.name>OpLimI_25.5_34.7</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_243">
  <cim:IdentifiedObject.name>OpLimI_25.5_34.7_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_99"/>
  <cim:CurrentLimit.value>25.464527</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_244">
  <cim:IdentifiedObject.name>OpLimI_25.5_34.7_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_99"/>
  <cim:CurrentLimit.value>34.724355</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_108">
  <cim:IdentifiedObject.name>OpLimI_15.3_20.8</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_245">
  <cim:IdentifiedObject.name>OpLimI_15.3_20.8_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_108"/>
  <cim:CurrentLimit.value>15.278716</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_246">
  <cim:IdentifiedObject.name>OpLimI_15.3_20.8_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_108"/>
  <cim:CurrentLimit.value>20.834613</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_114">
  <cim:IdentifiedObject.name>OpLimI_7.6_10.4</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_247">
  <cim:IdentifiedObject.name>OpLimI_7.6_10.4_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_114"/>
  <cim:CurrentLimit.value>7.6388889</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_248">
  <cim:IdentifiedObject.name>OpLimI_7.6_10.4_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_114"/>
  <cim:CurrentLimit.value>10.416667</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_123">
  <cim:IdentifiedObject.name>OpLimI_8.8_12.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_249">
  <cim:IdentifiedObject.name>OpLimI_8.8_12.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_123"/>
  <cim:CurrentLimit.value>8.8211708</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_250">
  <cim:IdentifiedObject.name>OpLimI_8.8_12.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_123"/>
  <cim:CurrentLimit.value>12.028869</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_130">
  <cim:IdentifiedObject.name>OpLimI_4.6_6.3</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_251">
  <cim:IdentifiedObject.name>OpLimI_4.6_6.3_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_130"/>
  <cim:CurrentLimit.value>4.6299139</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_252">
  <cim:IdentifiedObject.name>OpLimI_4.6_6.3_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_130"/>
  <cim:CurrentLimit.value>6.2503838</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_141">
  <cim:IdentifiedObject.name>OpLimI_500.0_750.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_253">
  <cim:IdentifiedObject.name>OpLimI_500.0_750.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_141"/>
  <cim:CurrentLimit.value>500</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_254">
  <cim:IdentifiedObject.name>OpLimI_500.0_750.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_141"/>
  <cim:CurrentLimit.value>750</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_163">
  <cim:IdentifiedObject.name>OpLimI_400.0_600.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_255">
  <cim:IdentifiedObject.name>OpLimI_400.0_600.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_163"/>
  <cim:CurrentLimit.value>400</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_256">
  <cim:IdentifiedObject.name>OpLimI_400.0_600.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_163"/>
  <cim:CurrentLimit.value>600</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:OperationalLimitSet rdf:about="#_175">
  <cim:IdentifiedObject.name>OpLimI_260.0_600.0</cim:IdentifiedObject.name>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:about="#_257">
  <cim:IdentifiedObject.name>OpLimI_260.0_600.0_Norm</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_175"/>
  <cim:CurrentLimit.value>260</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:CurrentLimit rdf:about="#_258">
  <cim:IdentifiedObject.name>OpLimI_260.0_600.0_Emerg</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_175"/>
  <cim:CurrentLimit.value>600</cim:CurrentLimit.value>
</cim:CurrentLimit>
</rdf:RDF>
