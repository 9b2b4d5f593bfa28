<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#">
<cim:BaseVoltage rdf:about="#mv">
  <cim:BaseVoltage.nominalVoltage>20</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:BaseVoltage rdf:about="#lv">
  <cim:BaseVoltage.nominalVoltage>0.4</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:TopologicalNode rdf:about="#t1">
  <cim:IdentifiedObject.name>Kiosk MV</cim:IdentifiedObject.name>
  <cim:TopologicalNode.BaseVoltage rdf:resource="#mv"/>
</cim:TopologicalNode>
<cim:TopologicalNode rdf:about="#t2">
  <cim:IdentifiedObject.name>Kiosk LV</cim:IdentifiedObject.name>
  <cim:TopologicalNode.BaseVoltage rdf:resource="#lv"/>
</cim:TopologicalNode>
<cim:TopologicalNode rdf:about="#t3">
  <cim:IdentifiedObject.name>Cabinet</cim:IdentifiedObject.name>
  <cim:TopologicalNode.BaseVoltage rdf:resource="#lv"/>
</cim:TopologicalNode>
<cim:ConnectivityNode rdf:about="#n1">
  <cim:IdentifiedObject.name>20 kV</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.TopologicalNode rdf:resource="#t1"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#n2">
  <cim:IdentifiedObject.name>Busbar</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.TopologicalNode rdf:resource="#t2"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#n3">
  <cim:IdentifiedObject.name>Way 1</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.TopologicalNode rdf:resource="#t2"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:about="#n4">
  <cim:IdentifiedObject.name>Cabinet</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.TopologicalNode rdf:resource="#t3"/>
</cim:ConnectivityNode>
<cim:ExternalNetworkInjection rdf:about="#grid">
  <cim:IdentifiedObject.name>Grid</cim:IdentifiedObject.name>
  <cim:ExternalNetworkInjection.referencePriority>1</cim:ExternalNetworkInjection.referencePriority>
</cim:ExternalNetworkInjection>
<cim:Terminal rdf:about="#grid-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#grid"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n1"/>
</cim:Terminal>
<cim:SvVoltage rdf:about="#v1">
  <cim:SvVoltage.TopologicalNode rdf:resource="#t1"/>
  <cim:SvVoltage.v>20.4</cim:SvVoltage.v>
  <cim:SvVoltage.angle>0</cim:SvVoltage.angle>
</cim:SvVoltage>
<cim:PowerTransformer rdf:about="#tr">
  <cim:IdentifiedObject.name>Transformer</cim:IdentifiedObject.name>
</cim:PowerTransformer>
<cim:Terminal rdf:about="#tr-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#tr"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n1"/>
</cim:Terminal>
<cim:Terminal rdf:about="#tr-2">
  <cim:Terminal.ConductingEquipment rdf:resource="#tr"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n2"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:about="#end1">
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#tr"/>
  <cim:TransformerEnd.Terminal rdf:resource="#tr-1"/>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:PowerTransformerEnd.ratedS>0.4</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>20</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>11</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.x>38</cim:PowerTransformerEnd.x>
  <cim:PowerTransformerEnd.g>1e-6</cim:PowerTransformerEnd.g>
  <cim:PowerTransformerEnd.b>-3e-6</cim:PowerTransformerEnd.b>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.D"/>
</cim:PowerTransformerEnd>
<cim:PowerTransformerEnd rdf:about="#end2">
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#tr"/>
  <cim:TransformerEnd.Terminal rdf:resource="#tr-2"/>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:PowerTransformerEnd.ratedS>0.4</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>0.4</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.x>0</cim:PowerTransformerEnd.x>
  <cim:PowerTransformerEnd.connectionKind rdf:resource="http://iec.ch/TC57/CIM100#WindingConnection.Yn"/>
  <cim:PowerTransformerEnd.phaseAngleClock>5</cim:PowerTransformerEnd.phaseAngleClock>
</cim:PowerTransformerEnd>
<cim:RatioTapChanger rdf:about="#tap">
  <cim:RatioTapChanger.TransformerEnd rdf:resource="#end1"/>
  <cim:RatioTapChanger.stepVoltageIncrement>2.5</cim:RatioTapChanger.stepVoltageIncrement>
  <cim:TapChanger.lowStep>1</cim:TapChanger.lowStep>
  <cim:TapChanger.highStep>5</cim:TapChanger.highStep>
  <cim:TapChanger.neutralStep>3</cim:TapChanger.neutralStep>
  <cim:TapChanger.step>4</cim:TapChanger.step>
  <cim:TapChanger.TapChangerControl rdf:resource="#relay"/>
</cim:RatioTapChanger>
<cim:TapChangerControl rdf:about="#relay">
  <cim:RegulatingControl.mode rdf:resource="http://iec.ch/TC57/CIM100#RegulatingControlModeKind.voltage"/>
  <cim:RegulatingControl.enabled>true</cim:RegulatingControl.enabled>
  <cim:RegulatingControl.targetValue>0.4</cim:RegulatingControl.targetValue>
  <cim:RegulatingControl.Terminal rdf:resource="#tr-2"/>
</cim:TapChangerControl>
<cim:PhaseTapChangerAsymmetrical rdf:about="#shift">
  <cim:PhaseTapChanger.TransformerEnd rdf:resource="#end2"/>
  <cim:PhaseTapChangerAsymmetrical.windingConnectionAngle>60</cim:PhaseTapChangerAsymmetrical.windingConnectionAngle>
  <cim:PhaseTapChangerNonLinear.voltageStepIncrement>1</cim:PhaseTapChangerNonLinear.voltageStepIncrement>
  <cim:PhaseTapChangerNonLinear.xMax>0.02</cim:PhaseTapChangerNonLinear.xMax>
  <cim:TapChanger.lowStep>-2</cim:TapChanger.lowStep>
  <cim:TapChanger.highStep>2</cim:TapChanger.highStep>
  <cim:TapChanger.neutralStep>0</cim:TapChanger.neutralStep>
  <cim:TapChanger.step>1</cim:TapChanger.step>
</cim:PhaseTapChangerAsymmetrical>
<cim:Fuse rdf:about="#fuse">
  <cim:IdentifiedObject.name>Fuse 1</cim:IdentifiedObject.name>
  <cim:Switch.open>false</cim:Switch.open>
  <cim:Switch.ratedCurrent>250</cim:Switch.ratedCurrent>
</cim:Fuse>
<cim:Terminal rdf:about="#fuse-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#fuse"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n2"/>
</cim:Terminal>
<cim:Terminal rdf:about="#fuse-2">
  <cim:Terminal.ConductingEquipment rdf:resource="#fuse"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n3"/>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#cable">
  <cim:IdentifiedObject.name>Cable 1</cim:IdentifiedObject.name>
  <cim:Conductor.length>0.2</cim:Conductor.length>
  <cim:ACLineSegment.r>0.04</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.016</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>1e-5</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#cable-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#cable"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n3"/>
</cim:Terminal>
<cim:Terminal rdf:about="#cable-2">
  <cim:Terminal.ConductingEquipment rdf:resource="#cable"/>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n4"/>
</cim:Terminal>
<cim:ConformLoad rdf:about="#homes">
  <cim:IdentifiedObject.name>Homes</cim:IdentifiedObject.name>
  <cim:EnergyConsumer.p>0.04</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.01</cim:EnergyConsumer.q>
</cim:ConformLoad>
<cim:Terminal rdf:about="#homes-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#homes"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n4"/>
</cim:Terminal>
<cim:LinearShuntCompensator rdf:about="#bank">
  <cim:IdentifiedObject.name>Bank</cim:IdentifiedObject.name>
  <cim:LinearShuntCompensator.bPerSection>0.05</cim:LinearShuntCompensator.bPerSection>
  <cim:ShuntCompensator.sections>1</cim:ShuntCompensator.sections>
</cim:LinearShuntCompensator>
<cim:Terminal rdf:about="#bank-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#bank"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n2"/>
</cim:Terminal>
<cim:SynchronousMachine rdf:about="#engine">
  <cim:IdentifiedObject.name>Engine</cim:IdentifiedObject.name>
  <cim:RotatingMachine.p>-0.01</cim:RotatingMachine.p>
  <cim:RotatingMachine.q>0</cim:RotatingMachine.q>
  <cim:SynchronousMachine.minQ>-0.005</cim:SynchronousMachine.minQ>
  <cim:SynchronousMachine.maxQ>0.005</cim:SynchronousMachine.maxQ>
  <cim:RegulatingCondEq.RegulatingControl rdf:resource="#exciter"/>
</cim:SynchronousMachine>
<cim:Terminal rdf:about="#engine-1">
  <cim:Terminal.ConductingEquipment rdf:resource="#engine"/>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConnectivityNode rdf:resource="#n4"/>
</cim:Terminal>
<cim:RegulatingControl rdf:about="#exciter">
  <cim:RegulatingControl.mode rdf:resource="http://iec.ch/TC57/CIM100#RegulatingControlModeKind.voltage"/>
  <cim:RegulatingControl.enabled>true</cim:RegulatingControl.enabled>
  <cim:RegulatingControl.targetValue>0.4</cim:RegulatingControl.targetValue>
  <cim:RegulatingControl.Terminal rdf:resource="#engine-1"/>
</cim:RegulatingControl>
</rdf:RDF>
